-- What a worker or a rebuild must find again after a crash. The last insert wins, and an empty value is none.
CREATE TABLE IF NOT EXISTS markers
(
    name String,
    value String
)
ENGINE = ReplacingMergeTree
ORDER BY name
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

-- The Kafka partitions, other than the one that we would choose, that a session's events have come by.
CREATE TABLE IF NOT EXISTS session_partitions
(
    project LowCardinality(String),
    session_id String,
    log_partition UInt32,
    received_at DateTime64(6, 'UTC')
)
ENGINE = ReplacingMergeTree
ORDER BY (project, session_id, log_partition)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

-- Under retention a session outlives its first events. Their ids and figures stay here until the session goes.
CREATE TABLE IF NOT EXISTS counted_events
(
    project LowCardinality(String),
    session_id String,
    event_index UInt64 CODEC(Delta, LZ4),
    event_id String,
    counted_at DateTime('UTC') COMMENT 'Not named received_at, which would give the table a TTL',
    type LowCardinality(String),
    turn_kind LowCardinality(String),
    success Bool,
    prompt_tokens UInt64,
    completion_tokens UInt64,
    cached_tokens UInt64,
    cost_usd Nullable(Float64)
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, session_id)
ORDER BY (project, session_id, event_index, event_id)
SETTINGS index_granularity = 1024, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

ALTER TABLE curator_jobs
    ADD COLUMN IF NOT EXISTS deaths UInt8 COMMENT 'Claims in a row that ended without a result';

-- A task expires with the event that it came from, and not with its session.
ALTER TABLE sessions_by_time
    ADD COLUMN IF NOT EXISTS task_received_at DateTime64(6, 'UTC') DEFAULT received_at;

ALTER TABLE stored_sessions
    ADD COLUMN IF NOT EXISTS task_received_at DateTime64(6, 'UTC') DEFAULT received_at;

ALTER TABLE fill_sessions_by_time MODIFY QUERY SELECT * FROM stored_sessions;

INSERT INTO stored_sessions
SELECT s.* REPLACE (e.source_at AS task_received_at)
FROM stored_sessions AS s FINAL
LEFT JOIN (
    SELECT project, session_id, cityHash64(substring(ifNull(text, ''), 1, 64)) AS head, max(received_at) AS source_at
    FROM stored_events
    WHERE type IN ('session_started', 'message')
    GROUP BY project, session_id, head
) AS e ON s.project = e.project AND s.session_id = e.session_id AND cityHash64(substring(s.task, 1, 64)) = e.head
WHERE s.task != '';

-- ClickHouse reads nothing from JSON that has a whole number over 64 bits, or half a surrogate pair. Such rows are
-- written again as the sink now writes them: the number with an exponent, and U+FFFD with the original in `verbatim`.
ALTER TABLE stored_events UPDATE fields = concat(
    arrayStringConcat(arrayMap(
        token -> multiIf(
            match(token, '^-?[0-9]{19,}$'), concat(token, 'e0'),
            startsWith(token, '"'), arrayStringConcat(arrayMap(
                piece -> if(match(piece, '^\\\\ud[89a-f]'), '\\ufffd', piece),
                extractAll(token, '\\\\ud[89a-f]..|\\\\.|[^\\\\]+'))),
            token),
        arrayPopBack(extractAll(fields, '"(?:[^"\\\\]|\\\\.)*"|[-+.e0-9]+|[^"]')))),
    if(match(fields, '\\\\ud[89a-f]'), concat(',"verbatim":', toJSONString(fields)), ''),
    '}')
WHERE NOT isValidJSON(fields);

INSERT INTO workflow_updates (project, slug, session_id, event_index, event_id, timestamp, received_at, trace_id, status)
SELECT project, JSONExtractString(fields, 'slug'), session_id, event_index, event_id, timestamp, received_at, trace_id,
    JSONExtractString(fields, 'status')
FROM stored_events
WHERE (project, session_id, event_index) IN (SELECT project, session_id, event_index FROM workflow_updates WHERE slug = '')
    AND type = 'workflow_updated';

ALTER TABLE workflow_updates DELETE WHERE slug = '';
