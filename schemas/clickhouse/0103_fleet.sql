ALTER TABLE sessions_by_time
    ADD COLUMN IF NOT EXISTS labels String DEFAULT '{}' COMMENT 'JSON, which a sink of version 1 can write back',
    ADD COLUMN IF NOT EXISTS verdict LowCardinality(String) DEFAULT '' COMMENT 'The outcome of the latest verdict',
    ADD COLUMN IF NOT EXISTS verdict_score Nullable(Float64) DEFAULT NULL,
    ADD COLUMN IF NOT EXISTS verdict_reason String DEFAULT '';

ALTER TABLE stored_sessions
    ADD COLUMN IF NOT EXISTS labels String DEFAULT '{}' COMMENT 'JSON, which a sink of version 1 can write back',
    ADD COLUMN IF NOT EXISTS verdict LowCardinality(String) DEFAULT '' COMMENT 'The outcome of the latest verdict',
    ADD COLUMN IF NOT EXISTS verdict_score Nullable(Float64) DEFAULT NULL,
    ADD COLUMN IF NOT EXISTS verdict_reason String DEFAULT '';

ALTER TABLE fill_sessions_by_time MODIFY QUERY SELECT * FROM stored_sessions;

-- Finds a session's children by key.
CREATE TABLE IF NOT EXISTS session_children
(
    project LowCardinality(String),
    parent_session_id String,
    session_id String,
    received_at DateTime64(6, 'UTC')
)
ENGINE = ReplacingMergeTree(received_at)
ORDER BY (project, parent_session_id, session_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_session_children TO session_children AS
SELECT project, parent_session_id, session_id, received_at FROM stored_sessions WHERE parent_session_id != '';

INSERT INTO session_children
SELECT project, parent_session_id, session_id, received_at FROM stored_sessions WHERE parent_session_id != '';

-- `outcome` is the verdict, or else the trajectory's guess, or else what the status suggests.
CREATE OR REPLACE VIEW sessions AS
SELECT s.project AS project, s.session_id AS session_id, nullIf(toString(s.agent_id), '') AS agent_id,
    nullIf(s.parent_session_id, '') AS parent_session_id, depth, nullIf(s.task, '') AS task,
    nullIf(toString(s.model), '') AS model, status, nullIf(toString(s.stop_reason), '') AS stop_reason,
    started_at, last_event_at, ended_at, untimed,
    if(untimed, NULL, dateDiff('microsecond', started_at, last_event_at) / 1000) AS duration_ms,
    event_count, llm_call_count, tool_call_count, tool_error_count, prompt_tokens, completion_tokens, cached_tokens,
    prompt_tokens + completion_tokens AS total_tokens,
    if(unpriced_calls > 0 AND unpriced_calls = llm_call_count, NULL, round(s.cost_usd, 9)) AS cost_usd,
    unpriced_calls, feedback_withheld, a.gravest AS severity, assessment_count, alarm_count,
    JSONExtract(s.labels, 'Map(String, String)') AS labels, nullIf(toString(s.verdict), '') AS verdict, verdict_score,
    multiIf(s.verdict != '', toString(s.verdict), status = 'running', 'unknown', a.guess != '', a.guess,
        status = 'completed', 'success', status IN ('failed', 'cancelled'), 'failure', 'unknown') AS outcome
FROM stored_sessions AS s FINAL
LEFT JOIN (
    -- One join for both: with two, ClickHouse 26.7 fails some queries that join this view to others.
    SELECT project, session_id, max(grade) AS gravest, count(grade) AS assessment_count,
        countIf(ifNull(grade, 'info') != 'info') AS alarm_count, argMax(guessed, revision) AS guess
    FROM (
        SELECT project, session_id, toNullable(severity) AS grade, '' AS guessed, 0 AS revision
        FROM stored_assessments FINAL
        UNION ALL
        SELECT project, session_id, NULL, toString(outcome), revision
        FROM stored_trajectories FINAL
        WHERE NOT deleted AND outcome != 'unknown'
    )
    GROUP BY project, session_id
) AS a ON s.project = a.project AND s.session_id = a.session_id;

CREATE VIEW IF NOT EXISTS ratings AS
SELECT project, session_id, JSONExtractString(fields, 'assessment_id') AS assessment_id,
    argMax(JSONExtractString(fields, 'rating'), event_index) AS rating,
    nullIf(argMax(JSONExtractString(fields, 'reason'), event_index), '') AS reason, argMax(timestamp, event_index) AS rated_at
FROM stored_events FINAL
WHERE type = 'assessment_rated'
GROUP BY project, session_id, assessment_id;

-- A retrieval belongs to the turn with its turn_idx, and without one to the next turn that ends. A turn that is
-- reported twice counts once, as it was last reported.
CREATE VIEW IF NOT EXISTS turn_metrics AS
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
        FROM stored_events FINAL
        WHERE type IN ('turn_ended', 'examples_retrieved')
    )
)
GROUP BY project, session_id, turn;
