-- What analysts read. docs/sql.md describes these views, and later releases only add to them.

CREATE VIEW IF NOT EXISTS events AS
SELECT project, session_id, event_index, event_id, type, timestamp, untimed, text, params, fields
FROM stored_events FINAL;

CREATE VIEW IF NOT EXISTS assessments AS
SELECT project, session_id, assessment_id, timestamp, untimed, observer_name, severity, call_index, summary,
    JSONExtract(fields, 'observations',
        'Array(Tuple(category String, description String, evidence Nullable(String), call_indexes Array(UInt64)))')
        AS observations,
    JSONExtract(fields, 'suggestions', 'Array(String)') AS suggestions
FROM stored_assessments FINAL;

CREATE VIEW IF NOT EXISTS sessions AS
SELECT s.project AS project, s.session_id AS session_id, nullIf(toString(s.agent_id), '') AS agent_id,
    nullIf(s.parent_session_id, '') AS parent_session_id, depth, nullIf(s.task, '') AS task,
    nullIf(toString(s.model), '') AS model, status, nullIf(toString(s.stop_reason), '') AS stop_reason,
    started_at, last_event_at, ended_at, untimed,
    if(untimed, NULL, dateDiff('microsecond', started_at, last_event_at) / 1000) AS duration_ms,
    event_count, llm_call_count, tool_call_count, tool_error_count, prompt_tokens, completion_tokens, cached_tokens,
    prompt_tokens + completion_tokens AS total_tokens,
    if(unpriced_calls > 0 AND unpriced_calls = llm_call_count, NULL, round(s.cost_usd, 9)) AS cost_usd,
    unpriced_calls, feedback_withheld, a.gravest AS severity, assessment_count, alarm_count
FROM stored_sessions AS s FINAL
LEFT JOIN (
    SELECT project, session_id, toNullable(max(severity)) AS gravest, count() AS assessment_count,
        countIf(severity != 'info') AS alarm_count
    FROM stored_assessments FINAL
    GROUP BY project, session_id
) AS a ON s.project = a.project AND s.session_id = a.session_id;

-- A tool_invoked event is two turns: the call and its result.
CREATE VIEW IF NOT EXISTS turns AS
SELECT bitShiftRight(sipHash64(e.project, e.session_id, e.event_id, half), 11) AS id, project, session_id,
    nullIf(e.parent_session_id, '') AS parent_session_id, e.turn_idx + half AS turn_idx,
    if(half = 1, 'tool_result', toString(turn_kind)) AS kind,
    multiIf(kind = 'prompt', 'user', kind = 'tool_result', 'tool', 'assistant') AS role,
    if(type = 'tool_invoked', toString(name), NULL) AS tool_name,
    ifNull(if(kind = 'tool_call', params, text), '') AS content, timestamp AS created_at, untimed, event_id
FROM stored_events AS e FINAL
ARRAY JOIN if(turn_kind = 'tool_call', [0, 1], [0]) AS half
WHERE turn_kind != '';
