-- A run that is sent in one batch, or read from a file without times, may still say how long it took.
ALTER TABLE sessions_by_time
    ADD COLUMN IF NOT EXISTS stated_duration_ms Nullable(Float64) DEFAULT NULL COMMENT 'The longest of any session_ended',
    ADD COLUMN IF NOT EXISTS duration_ms Nullable(Float64) ALIAS if(untimed, stated_duration_ms,
        greatest(dateDiff('microsecond', started_at, last_event_at) / 1000, ifNull(stated_duration_ms, 0)));

ALTER TABLE stored_sessions
    ADD COLUMN IF NOT EXISTS stated_duration_ms Nullable(Float64) DEFAULT NULL COMMENT 'The longest of any session_ended',
    ADD COLUMN IF NOT EXISTS duration_ms Nullable(Float64) ALIAS if(untimed, stated_duration_ms,
        greatest(dateDiff('microsecond', started_at, last_event_at) / 1000, ifNull(stated_duration_ms, 0)));

ALTER TABLE fill_sessions_by_time MODIFY QUERY SELECT * FROM stored_sessions;

INSERT INTO stored_sessions
SELECT s.* REPLACE (e.stated AS stated_duration_ms)
FROM stored_sessions AS s FINAL
JOIN (
    SELECT project, session_id, max(JSONExtract(fields, 'duration_ms', 'Nullable(Float64)')) AS stated
    FROM stored_events
    WHERE type = 'session_ended'
    GROUP BY project, session_id
    HAVING stated IS NOT NULL
) AS e ON s.project = e.project AND s.session_id = e.session_id;

-- What parents said of their children. Many children send no end of their own.
CREATE TABLE IF NOT EXISTS child_updates
(
    project LowCardinality(String),
    child_session_id String,
    session_id String COMMENT 'The parent',
    event_index UInt64,
    event_id String,
    timestamp DateTime64(6, 'UTC'),
    received_at DateTime64(6, 'UTC'),
    child_status LowCardinality(String) COMMENT 'completed or failed for child_returned, and empty for child_spawned'
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, child_session_id)
ORDER BY (project, child_session_id, session_id, event_index, event_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_child_updates TO child_updates AS
SELECT project, JSONExtractString(fields, 'child_session_id') AS child_session_id, session_id, event_index, event_id,
    timestamp, received_at,
    multiIf(type = 'child_spawned', '', JSONExtractRaw(fields, 'success') = 'false', 'failed', 'completed') AS child_status
FROM stored_events
WHERE type IN ('child_spawned', 'child_returned') AND child_session_id != '';

INSERT INTO child_updates
SELECT project, JSONExtractString(fields, 'child_session_id') AS child_session_id, session_id, event_index, event_id,
    timestamp, received_at,
    multiIf(type = 'child_spawned', '', JSONExtractRaw(fields, 'success') = 'false', 'failed', 'completed') AS child_status
FROM stored_events
WHERE type IN ('child_spawned', 'child_returned') AND child_session_id != '';

-- A child without an end takes its status from its return, unless it was heard more than a minute after that.
-- `outcome` is the verdict, or else the trajectory's guess, or else what the status suggests.
CREATE OR REPLACE VIEW sessions AS
SELECT s.project AS project, s.session_id AS session_id, nullIf(toString(s.agent_id), '') AS agent_id,
    nullIf(s.parent_session_id, '') AS parent_session_id, depth, nullIf(s.task, '') AS task,
    nullIf(toString(s.model), '') AS model,
    toLowCardinality(if(s.status = 'running' AND a.returned != ''
        AND (untimed OR last_event_at <= a.returned_at + 60), a.returned, toString(s.status))) AS status,
    nullIf(toString(s.stop_reason), '') AS stop_reason,
    started_at, last_event_at, ended_at, untimed, s.duration_ms AS duration_ms,
    event_count, llm_call_count, tool_call_count, tool_error_count, prompt_tokens, completion_tokens, cached_tokens,
    prompt_tokens + completion_tokens AS total_tokens,
    if(unpriced_calls > 0 AND unpriced_calls = llm_call_count, NULL, round(s.cost_usd, 9)) AS cost_usd,
    unpriced_calls, feedback_withheld, a.gravest AS severity, assessment_count, alarm_count,
    JSONExtract(s.labels, 'Map(String, String)') AS labels, nullIf(toString(s.verdict), '') AS verdict, verdict_score,
    multiIf(s.verdict != '', toString(s.verdict), status = 'running', 'unknown', a.guess != '', a.guess,
        status = 'completed', 'success', status IN ('failed', 'cancelled'), 'failure', 'unknown') AS outcome
FROM stored_sessions AS s FINAL
LEFT JOIN (
    -- One join for all: with two, ClickHouse 26.7 fails some queries that join this view to others.
    SELECT project, session_id, max(grade) AS gravest, count(grade) AS assessment_count,
        countIf(ifNull(grade, 'info') != 'info') AS alarm_count, argMax(guessed, revision) AS guess,
        argMax(child_status, child_event_index) AS returned, argMax(child_time, child_event_index) AS returned_at
    FROM (
        SELECT project, session_id, toNullable(severity) AS grade, '' AS guessed, 0 AS revision,
            '' AS child_status, 0 AS child_event_index, toDateTime64(0, 6, 'UTC') AS child_time
        FROM stored_assessments FINAL
        UNION ALL
        SELECT project, session_id, NULL, toString(outcome), revision, '', 0, toDateTime64(0, 6, 'UTC')
        FROM stored_trajectories FINAL
        WHERE NOT deleted AND outcome != 'unknown'
        UNION ALL
        SELECT project, child_session_id, NULL, '', 0, toString(child_status), event_index, timestamp
        FROM child_updates
    )
    GROUP BY project, session_id
) AS a ON s.project = a.project AND s.session_id = a.session_id;
