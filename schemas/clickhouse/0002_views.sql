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
SELECT project, bitShiftRight(sipHash64(e.project, e.session_id, e.event_id, half), 11) AS id, session_id,
    nullIf(e.parent_session_id, '') AS parent_session_id, e.turn_idx + half AS turn_idx,
    if(half = 1, 'tool_result', toString(turn_kind)) AS kind,
    multiIf(kind = 'prompt', 'user', kind = 'tool_result', 'tool', 'assistant') AS role,
    if(type = 'tool_invoked', toString(name), NULL) AS tool_name,
    ifNull(if(kind = 'tool_call', params, text), '') AS content, timestamp AS created_at, untimed, event_id
FROM stored_events AS e FINAL
ARRAY JOIN if(turn_kind = 'tool_call', [0, 1], [0]) AS half
WHERE turn_kind != '';

-- The model calls of some workflows, with their phases. An empty project or list stands for all. They are
-- parameters since ClickHouse takes no filter into the right side of an ASOF JOIN, and would read every workflow.
CREATE VIEW IF NOT EXISTS calls_of_workflows AS
WITH chosen AS (
    SELECT * FROM workflow_updates FINAL
    WHERE ({project:String} = '' OR project = {project:String})
        AND (empty({slugs:Array(String)}) OR slug IN {slugs:Array(String)})
), moments AS (
    -- For each moment at which a status was set: the updates of that moment, and the status before it.
    SELECT project, slug, timestamp, arraySort(groupArray((session_id, event_index, toString(status)))) AS updates,
        lagInFrame(updates[-1].3) OVER (PARTITION BY project, slug ORDER BY timestamp) AS status_before
    FROM chosen
    WHERE status != ''
    GROUP BY project, slug, timestamp
)
SELECT c.project AS project, l.slug AS workflow,
    multiIf(
        c.capability = 'planning', 'planning',
        c.capability = 'reviewing', 'review',
        c.capability IN ('coding', 'writing'), 'execution',
        -- Within one session and moment, the log's order says which came first.
        transform(
            coalesce(nullIf(
                arrayLast(u -> m.timestamp < c.timestamp OR u.1 != c.session_id OR u.2 < c.event_index, m.updates).3,
                ''), m.status_before),
            ['drafting', 'reviewing'], ['planning', 'review'], 'execution')) AS phase,
    c.trace_id AS trace_id, c.session_id AS session_id, c.event_id AS event_id, c.timestamp AS timestamp,
    nullIf(toString(c.name), '') AS model, nullIf(toString(c.capability), '') AS capability, prompt_tokens,
    completion_tokens, cached_tokens, nullIf(c.context_budget, 0) AS context_budget, context_truncated, cost_usd,
    duration_ms
FROM calls_by_trace AS c FINAL
JOIN (SELECT DISTINCT project, slug, trace_id FROM chosen) AS l ON c.project = l.project AND c.trace_id = l.trace_id
ASOF LEFT JOIN moments AS m ON l.project = m.project AND l.slug = m.slug AND c.timestamp >= m.timestamp
WHERE c.type = 'llm_called';

-- A call counts in every workflow that its trace is linked to.
CREATE VIEW IF NOT EXISTS workflow_calls AS
SELECT * FROM calls_of_workflows(project = '', slugs = []);

CREATE VIEW IF NOT EXISTS workflow_states AS
WITH arraySort(groupArrayIf((timestamp, session_id, event_index, toString(u.status)), u.status != '')) AS history,
    arrayLastIndex(update -> update.4 != 'complete', history) AS last_open
SELECT project, slug, if(empty(history), 'unknown', history[-1].4) AS status, min(timestamp) AS first_update_at,
    max(timestamp) AS updated_at, if(last_open < length(history), history[last_open + 1].1, NULL) AS completed_at,
    uniqExactIf(trace_id, trace_id != '') AS trace_count
FROM workflow_updates AS u FINAL
GROUP BY project, slug;

CREATE VIEW IF NOT EXISTS workflows AS
SELECT w.project AS project, slug, status, least(first_update_at, ifNull(first_call_at, first_update_at)) AS started_at,
    updated_at, completed_at, trace_count, llm_call_count, tokens_in AS prompt_tokens, tokens_out AS completion_tokens,
    tokens_in + tokens_out AS total_tokens, if(llm_call_count = 0, 0, cost) AS cost_usd, unpriced_calls
FROM workflow_states AS w
LEFT JOIN (
    SELECT project, workflow, toNullable(min(timestamp)) AS first_call_at, count() AS llm_call_count,
        sum(prompt_tokens) AS tokens_in, sum(completion_tokens) AS tokens_out, round(sum(cost_usd), 9) AS cost,
        countIf(cost_usd IS NULL) AS unpriced_calls
    FROM workflow_calls
    GROUP BY project, workflow
) AS c ON w.project = c.project AND w.slug = c.workflow;

-- OpenTelemetry sends the span that names the agent last, so calls stored before it take it from their session.
CREATE VIEW IF NOT EXISTS all_calls AS
SELECT e.*, nullIf(toString(if(e.agent_id = '', s.late_agent_id, e.agent_id)), '') AS known_agent_id
FROM stored_events AS e FINAL
LEFT ANY JOIN (SELECT project, session_id, agent_id AS late_agent_id FROM stored_sessions WHERE agent_came_late) AS s
    USING (project, session_id);

CREATE VIEW IF NOT EXISTS llm_calls AS
SELECT project, session_id, event_index, event_id, timestamp, untimed, known_agent_id AS agent_id,
    nullIf(c.trace_id, '') AS trace_id, iteration, nullIf(toString(name), '') AS model,
    nullIf(toString(c.provider), '') AS provider, nullIf(toString(c.capability), '') AS capability,
    nullIf(c.request_id, '') AS request_id, prompt_tokens, completion_tokens,
    prompt_tokens + completion_tokens AS total_tokens, cached_tokens, cache_write_tokens, reasoning_tokens,
    nullIf(c.context_budget, 0) AS context_budget, context_truncated, cost_usd, duration_ms
FROM all_calls AS c
WHERE type = 'llm_called';

CREATE VIEW IF NOT EXISTS tool_calls AS
SELECT project, session_id, event_index, event_id, timestamp, untimed, known_agent_id AS agent_id,
    nullIf(c.trace_id, '') AS trace_id, iteration, call_index, name, nullIf(request_id, '') AS call_id, params,
    ifNull(text, '') AS output, success, duration_ms
FROM all_calls AS c
WHERE type = 'tool_invoked';
