-- Which sessions hold a call of Claude Code, by the ids that its provider gave it. A fork's file repeats the calls of
-- the session that it came from, and an import looks them up here.
CREATE TABLE IF NOT EXISTS session_calls
(
    project LowCardinality(String),
    call_id String COMMENT 'The id of a tool call, or the request_id or event_id of a model call',
    session_id String,
    received_at DateTime64(6, 'UTC')
)
ENGINE = ReplacingMergeTree(received_at)
ORDER BY (project, call_id, session_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_session_calls TO session_calls AS
SELECT project, arrayJoin([request_id, if(startsWith(event_id, 'reply:'), event_id, '')]) AS call_id, session_id, received_at
FROM stored_events WHERE agent_id = 'claude-code' AND type IN ('llm_called', 'tool_invoked') AND call_id != '';

INSERT INTO session_calls
SELECT project, arrayJoin([request_id, if(startsWith(event_id, 'reply:'), event_id, '')]) AS call_id, session_id, received_at
FROM stored_events WHERE agent_id = 'claude-code' AND type IN ('llm_called', 'tool_invoked') AND call_id != '';
