-- Two small tables, so that a report need not read every event.

ALTER TABLE stored_events
    ADD COLUMN IF NOT EXISTS error_pattern String DEFAULT ''
        COMMENT 'Of a failed tool call, unless an earlier release stored it' CODEC(ZSTD(1));

-- The few kinds of event that the report reads one by one.
CREATE TABLE IF NOT EXISTS report_events
(
    project LowCardinality(String),
    type LowCardinality(String),
    session_id String,
    event_index UInt64,
    event_id String,
    timestamp DateTime64(6, 'UTC'),
    received_at DateTime64(6, 'UTC'),
    text Nullable(String) COMMENT 'How the prompt of examples_retrieved begins' CODEC(ZSTD(1)),
    fields String CODEC(ZSTD(1))
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, type, session_id)
ORDER BY (project, type, session_id, event_index, event_id)
SETTINGS index_granularity = 1024, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_report_events TO report_events AS
SELECT project, type, session_id, event_index, event_id, timestamp, received_at,
    if(type = 'examples_retrieved', leftUTF8(stored_events.text, 2000), NULL) AS text, fields
FROM stored_events
WHERE type IN ('turn_ended', 'examples_retrieved', 'feedback_offered', 'feedback_withheld', 'lesson_found', 'assessment_rated');

INSERT INTO report_events
SELECT project, type, session_id, event_index, event_id, timestamp, received_at,
    if(type = 'examples_retrieved', leftUTF8(stored_events.text, 2000), NULL) AS text, fields
FROM stored_events
WHERE type IN ('turn_ended', 'examples_retrieved', 'feedback_offered', 'feedback_withheld', 'lesson_found', 'assessment_rated');

-- A session's tool calls, by tool and by how they ended. A call is a bit, so one that is stored twice counts once.
CREATE TABLE IF NOT EXISTS tool_call_sets
(
    project LowCardinality(String),
    session_id String,
    name LowCardinality(String),
    success Bool,
    error_pattern String CODEC(ZSTD(1)),
    stretch UInt64 COMMENT 'call_index divided by 64',
    calls SimpleAggregateFunction(groupBitOr, UInt64) COMMENT 'Bit n is the call whose index leaves the remainder n',
    received_at SimpleAggregateFunction(max, DateTime64(6, 'UTC'))
)
ENGINE = AggregatingMergeTree
PRIMARY KEY (project, success, session_id)
ORDER BY (project, success, session_id, name, error_pattern, stretch)
SETTINGS index_granularity = 1024, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_tool_call_sets TO tool_call_sets AS
SELECT project, session_id, name, success, error_pattern, intDiv(call_index, 64) AS stretch,
    groupBitOr(bitShiftLeft(toUInt64(1), call_index % 64)) AS calls, max(stored_events.received_at) AS received_at
FROM stored_events
WHERE type = 'tool_invoked'
GROUP BY project, session_id, name, success, error_pattern, stretch;

INSERT INTO tool_call_sets
SELECT project, session_id, name, success, error_pattern, intDiv(call_index, 64) AS stretch,
    groupBitOr(bitShiftLeft(toUInt64(1), call_index % 64)) AS calls, max(stored_events.received_at) AS received_at
FROM stored_events
WHERE type = 'tool_invoked'
GROUP BY project, session_id, name, success, error_pattern, stretch
SETTINGS max_bytes_before_external_group_by = 268435456;

CREATE OR REPLACE VIEW ratings AS
SELECT project, session_id, JSONExtractString(fields, 'assessment_id') AS assessment_id,
    argMax(JSONExtractString(fields, 'rating'), event_index) AS rating,
    nullIf(argMax(JSONExtractString(fields, 'reason'), event_index), '') AS reason, argMax(timestamp, event_index) AS rated_at
FROM report_events FINAL
WHERE type = 'assessment_rated'
GROUP BY project, session_id, assessment_id;

-- A retrieval belongs to the turn with its turn_idx, and without one to the next turn that ends. A turn that is
-- reported twice counts once, as it was last reported.
CREATE OR REPLACE VIEW turn_metrics AS
SELECT project, session_id, toUInt32(turn) AS turn_idx,
    argMaxIf(leftUTF8(text, 2000), event_index, NOT ended) AS user_prompt,
    argMax(nullIf(JSONExtractRaw(fields, 'retrieved_ids'), ''), event_index) AS retrieved_ids,
    argMax(nullIf(JSONExtractRaw(fields, 'retrieved_scores'), ''), event_index) AS retrieved_scores,
    toBool(max(JSONLength(fields, 'retrieved_ids') > 0 AND NOT JSONExtractBool(fields, 'withheld'))) AS retrieval_used,
    argMaxIf(JSONExtract(fields, 'iterations', 'Nullable(UInt32)'), event_index, ended) AS iterations,
    argMaxIf(JSONExtract(fields, 'tool_error_count', 'Nullable(UInt32)'), event_index, ended) AS tool_error_count,
    argMaxIf(JSONExtract(fields, 'completed', 'Nullable(Bool)'), event_index, ended) AS completed,
    argMaxIf(JSONExtract(fields, 'duration_ms', 'Nullable(Float64)'), event_index, ended) AS duration_ms,
    argMax(JSONExtract(fields, 'model', 'Nullable(String)'), event_index) AS model_id,
    min(timestamp) AS created_at, max(timestamp) AS updated_at
FROM (
    SELECT *, coalesce(stated, anyIf(stated, ended) OVER (PARTITION BY project, session_id, place), place) AS turn
    FROM (
        SELECT project, session_id, event_index, timestamp, text, fields, type = 'turn_ended' AS ended,
            JSONExtract(fields, 'turn_idx', 'Nullable(Int64)') AS stated,
            toInt64(countIf(ended) OVER (PARTITION BY project, session_id ORDER BY event_index) - ended) AS place
        FROM report_events FINAL
        WHERE type IN ('turn_ended', 'examples_retrieved')
    )
)
GROUP BY project, session_id, turn;
