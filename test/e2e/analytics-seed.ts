import type { Warehouse } from '@trimtab/warehouse';

// Fills a migrated warehouse far faster than the sink could, with rows made inside ClickHouse. Ids are hashes,
// so that one workflow's rows lie as scattered as real ones.

export const CALLS_PER_SESSION = 100;
export const SESSIONS_PER_TRACE = 2;
export const TRACES_PER_WORKFLOW = 2;
const SESSIONS_PER_INSERT = 2500;
const SESSIONS_PER_WORKFLOW = SESSIONS_PER_TRACE * TRACES_PER_WORKFLOW;

/** Everything that follows from `n`, the session's number. A session starts every ten seconds. */
const OF_SESSION = `'default' AS project, lower(hex(sipHash64('session', n))) AS session_id,
  lower(hex(sipHash64('trace', intDiv(n, ${SESSIONS_PER_TRACE})))) AS trace,
  concat('plan-', lower(hex(sipHash64(intDiv(n, ${SESSIONS_PER_WORKFLOW}))))) AS plan,
  concat('agent-', toString(n % 7)) AS agent, toDateTime64('2026-01-01', 6, 'UTC') + toIntervalSecond(n * 10) AS start`;

/** Model and tool calls take turns. A fifth of the tool calls fail, with three of 500 errors in a session. */
const EVENTS = `INSERT INTO stored_events (project, session_id, event_index, event_id, type, timestamp, received_at,
    agent_id, trace_id, call_index, name, success, duration_ms, capability, prompt_tokens, completion_tokens,
    context_budget, context_truncated, cost_usd, text, fields, error_pattern)
  WITH intDiv(number, ${CALLS_PER_SESSION}) AS n, number % ${CALLS_PER_SESSION} + 1 AS i, i % 2 AS llm, ${OF_SESSION},
    start + toIntervalSecond(i) AS time, if(llm, 'llm_called', 'tool_invoked') AS kind, concat('e', toString(i)) AS id
  SELECT project, session_id, i, id, kind, time, time, agent, trace, intDiv(i, 2), if(llm, 'gpt-4o', 'bash'),
    i % 10 != 0, 250, if(llm, ['planning', 'coding', 'fast', 'reviewing', 'writing'][i % 5 + 1], ''), llm * 1000,
    llm * 100, llm * 8000, i % 50 = 1, if(llm, 0.0035, NULL), if(llm, NULL, concat('output ', toString(number))),
    concat('{"type":"', kind, '","session_id":"', session_id, '","event_id":"', id, '"}'),
    if(i % 10 = 0, concat('error of kind ', toString(sipHash64(n, i % 3) % 500)), '')
  FROM numbers({first:UInt64} * ${CALLS_PER_SESSION}, {count:UInt64} * ${CALLS_PER_SESSION})`;

const SESSIONS = `INSERT INTO stored_sessions (project, session_id, event_count, recency, received_at, started_at,
    last_event_at, ended_at, agent_id, task, status, llm_call_count, tool_call_count, prompt_tokens, completion_tokens, cost_usd)
  WITH number AS n, ${OF_SESSION}, ${CALLS_PER_SESSION / 2} AS half, start + toIntervalSecond(half * 2) AS last
  SELECT project, session_id, half * 2, -toUnixTimestamp64Micro(start), last, start, last, last, agent,
    concat('Task ', toString(n)), 'completed', half, half, half * 1000, half * 100, half * 0.0035
  FROM numbers({first:UInt64}, {count:UInt64})`;

const UPDATES = `INSERT INTO workflow_updates (project, slug, session_id, event_id, timestamp, received_at, trace_id, status)
  WITH number AS n, ${OF_SESSION}
  SELECT project, plan, session_id, 'link', start, start, trace,
    ['drafting', 'reviewing', 'implementing', 'complete'][n % ${SESSIONS_PER_WORKFLOW} + 1]
  FROM numbers({first:UInt64}, {count:UInt64})`;

/** Five for each session. Every tenth session ends with a warning. */
const ASSESSMENTS = `INSERT INTO stored_assessments (project, session_id, assessment_id, log_offset, received_at,
    timestamp, observer_name, severity, call_index, fields)
  WITH intDiv(number, 5) AS n, ${OF_SESSION}, if(number % 50 = 4, 'warning', 'info') AS grade
  SELECT project, session_id, toString(number), number, start, start, 'Resources', grade, number % 5 * 10,
    concat('{"assessment_id":"', toString(number), '","session_id":"', session_id, '","project":"default",',
      '"observer_name":"Resources","severity":"', grade, '","summary":"","observations":[],"suggestions":[],',
      '"call_index":0,"timestamp":null}')
  FROM numbers({first:UInt64} * 5, {count:UInt64} * 5)`;

export interface Seeded {
  readonly session_id: string;
  readonly trace_id: string;
  readonly slug: string;
}

/** Stores this many calls, and gives the ids of up to 100 sessions spread over them. Adds to `stored` earlier calls. */
export async function seedCalls(warehouse: Warehouse, calls: number, stored = 0): Promise<Seeded[]> {
  const sessions = (stored + calls) / CALLS_PER_SESSION;
  for (let first = stored / CALLS_PER_SESSION; first < sessions; first += SESSIONS_PER_INSERT) {
    const params = { first, count: Math.min(SESSIONS_PER_INSERT, sessions - first) };
    for (const insert of [EVENTS, SESSIONS, UPDATES, ASSESSMENTS]) await warehouse.command(insert, params);
  }
  return warehouse.query<Seeded>(
    `WITH intDiv(number * {sessions:UInt64}, 100) AS n, ${OF_SESSION}
     SELECT DISTINCT session_id, trace AS trace_id, plan AS slug FROM numbers(100)`,
    { sessions },
  );
}
