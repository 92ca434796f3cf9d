-- The sink drops a repeated event before it inserts, and numbers what is left. A crash can make it insert the
-- same rows again, so every table replaces by key and is read with FINAL. Parts are synced to disk, which lets
-- replaced parts go at once, and erased rows with them.

-- Every event of every session, in log order.
CREATE TABLE IF NOT EXISTS stored_events
(
    project LowCardinality(String),
    session_id String,
    event_index UInt64 COMMENT 'Its place in the session, from 1' CODEC(Delta, LZ4),
    event_id String,
    type LowCardinality(String),
    timestamp DateTime64(6, 'UTC') COMMENT 'received_at when the event is untimed',
    untimed Bool,
    received_at DateTime64(6, 'UTC') COMMENT 'When it reached the log',
    agent_id LowCardinality(String) COMMENT 'Its own, or else that of the session so far',
    parent_session_id String COMMENT 'That of the session so far',
    trace_id String COMMENT 'Its own, or else that of session_started',
    iteration Nullable(UInt32),
    call_index UInt64 COMMENT 'Tool calls in the session up to and including this event' CODEC(Delta, LZ4),
    turn_idx UInt64 COMMENT 'Turns in the session before this event' CODEC(Delta, LZ4),
    turn_kind LowCardinality(String) COMMENT 'Empty when it is no turn. A tool_call is followed by its tool_result',
    name LowCardinality(String) COMMENT 'The tool or the model',
    success Bool,
    duration_ms Nullable(Float64),
    provider LowCardinality(String),
    capability LowCardinality(String),
    request_id String COMMENT 'The request_id of a model call, or the call_id of a tool call',
    prompt_tokens UInt64,
    completion_tokens UInt64,
    cached_tokens UInt64,
    cache_write_tokens UInt64,
    reasoning_tokens UInt64,
    context_budget UInt64 COMMENT '0 when the call had none',
    context_truncated Bool,
    cost_usd Nullable(Float64),
    text Nullable(String) COMMENT 'The task, content, output or other large field' CODEC(ZSTD(1)),
    params Nullable(String) COMMENT 'JSON' CODEC(ZSTD(1)),
    fields String COMMENT 'The rest of the event, as JSON' CODEC(ZSTD(1)),
    text_bytes UInt32 MATERIALIZED ifNull(length(text), 0) + ifNull(length(params), 0),
    fields_bytes UInt32 MATERIALIZED length(fields),
    INDEX by_time timestamp TYPE minmax
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, session_id, event_index)
ORDER BY (project, session_id, event_index, event_id)
SETTINGS index_granularity = 1024, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

-- Running totals, written after the events that they count.
CREATE TABLE IF NOT EXISTS stored_sessions
(
    project LowCardinality(String),
    session_id String,
    event_count UInt64,
    recency Int64 COMMENT 'Minus the microseconds of its first event. It never changes',
    received_at DateTime64(6, 'UTC') COMMENT 'When its latest event reached the log',
    started_at DateTime64(6, 'UTC'),
    last_event_at DateTime64(6, 'UTC'),
    ended_at Nullable(DateTime64(6, 'UTC')),
    untimed Bool COMMENT 'No event had a time, so these are times of the log',
    agent_id LowCardinality(String),
    agent_came_late Bool COMMENT 'Some calls were stored before the agent was known',
    parent_session_id String,
    trace_id String COMMENT 'That of session_started',
    depth Nullable(UInt32),
    task String COMMENT 'How the task, or else the first prompt, begins',
    model LowCardinality(String),
    status LowCardinality(String) COMMENT 'running, or the status of session_ended',
    stop_reason LowCardinality(String),
    feedback_withheld Bool,
    llm_call_count UInt64,
    tool_call_count UInt64,
    tool_error_count UInt64,
    turn_count UInt64,
    last_turn String COMMENT 'The event type and a checksum of the last prompt or reply',
    prompt_tokens UInt64,
    completion_tokens UInt64,
    cached_tokens UInt64,
    cost_usd Float64 COMMENT 'Of the priced calls',
    unpriced_calls UInt64
)
ENGINE = ReplacingMergeTree(event_count)
ORDER BY (project, session_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

-- The same rows, newest first. FINAL can stop early only when it reads forwards, hence the negated time.
CREATE TABLE IF NOT EXISTS sessions_by_time AS stored_sessions
ENGINE = ReplacingMergeTree(event_count)
ORDER BY (project, recency, session_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_sessions_by_time TO sessions_by_time AS
SELECT * FROM stored_sessions;

-- Model and tool calls that have a trace, without their payloads.
CREATE TABLE IF NOT EXISTS calls_by_trace
(
    project LowCardinality(String),
    trace_id String,
    session_id String,
    event_index UInt64,
    event_id String,
    type LowCardinality(String),
    timestamp DateTime64(6, 'UTC'),
    untimed Bool,
    received_at DateTime64(6, 'UTC'),
    name LowCardinality(String),
    success Bool,
    duration_ms Nullable(Float64),
    provider LowCardinality(String),
    capability LowCardinality(String),
    request_id String,
    prompt_tokens UInt64,
    completion_tokens UInt64,
    cached_tokens UInt64,
    context_budget UInt64,
    context_truncated Bool,
    cost_usd Nullable(Float64)
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, trace_id)
ORDER BY (project, trace_id, session_id, event_index, event_id)
SETTINGS index_granularity = 1024, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_calls_by_trace TO calls_by_trace AS
SELECT project, trace_id, session_id, event_index, event_id, type, timestamp, untimed, received_at, name, success,
    duration_ms, provider, capability, request_id, prompt_tokens, completion_tokens, cached_tokens, context_budget,
    context_truncated, cost_usd
FROM stored_events
WHERE type IN ('llm_called', 'tool_invoked') AND trace_id != '';

-- Links traces to workflows. They are joined when read, so a link may come before or after its calls.
CREATE TABLE IF NOT EXISTS workflow_updates
(
    project LowCardinality(String),
    slug String,
    session_id String,
    event_index UInt64,
    event_id String,
    timestamp DateTime64(6, 'UTC'),
    received_at DateTime64(6, 'UTC'),
    trace_id String,
    status LowCardinality(String) COMMENT 'Empty when the event only links a trace'
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, slug)
ORDER BY (project, slug, session_id, event_index, event_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_workflow_updates TO workflow_updates AS
SELECT project, JSONExtractString(fields, 'slug') AS slug, session_id, event_index, event_id, timestamp,
    received_at, trace_id, JSONExtractString(fields, 'status') AS status
FROM stored_events
WHERE type = 'workflow_updated';

CREATE TABLE IF NOT EXISTS stored_assessments
(
    project LowCardinality(String),
    session_id String,
    assessment_id String,
    log_offset UInt64,
    precedence UInt64 DEFAULT bitNot(log_offset) COMMENT 'Highest for the first copy, which is the one kept',
    received_at DateTime64(6, 'UTC'),
    timestamp DateTime64(6, 'UTC') COMMENT 'received_at when the assessment is untimed',
    untimed Bool,
    observer_name LowCardinality(String),
    severity Enum8('info' = 0, 'caution' = 1, 'warning' = 2),
    call_index UInt64,
    summary String CODEC(ZSTD(1)),
    fields String COMMENT 'The whole assessment, as JSON' CODEC(ZSTD(1))
)
ENGINE = ReplacingMergeTree(precedence)
PRIMARY KEY (project, session_id)
ORDER BY (project, session_id, assessment_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;

-- Tombstones: nothing more is stored for these sessions.
CREATE TABLE IF NOT EXISTS erased_sessions
(
    project LowCardinality(String),
    session_id String
)
ENGINE = ReplacingMergeTree
ORDER BY (project, session_id)
SETTINGS index_granularity = 256, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, cleanup_delay_period = 2, cleanup_delay_period_random_add = 1, max_cleanup_delay_period = 5;
