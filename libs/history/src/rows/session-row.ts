import { type Event, type Micros, REMARK_TYPES, RESUMING_TYPES, withLabels } from '@trimtab/events';

/** A row of stored_sessions, whose migration describes the columns. */
export type SessionRow = ReturnType<typeof newSession>;

export const TASK_LENGTH = 500;

export const NO_COUNTS = {
  event_count: 0,
  llm_call_count: 0,
  tool_call_count: 0,
  tool_error_count: 0,
  turn_count: 0,
  prompt_tokens: 0,
  completion_tokens: 0,
  cached_tokens: 0,
  cost_usd: 0,
  unpriced_calls: 0,
};

export function newSession({ project, session_id, type, timestamp }: Event, receivedAt: Micros) {
  const time = timestamp ?? receivedAt;
  return {
    project,
    session_id,
    ...NO_COUNTS,
    recency: -time,
    received_at: receivedAt,
    started_at: time,
    last_event_at: time,
    ended_at: null as Micros | null,
    stated_duration_ms: null as number | null,
    untimed: timestamp === undefined || REMARK_TYPES.has(type),
    agent_id: '',
    agent_came_late: false,
    parent_session_id: '',
    trace_id: '',
    depth: null as number | null,
    task: '',
    task_received_at: receivedAt,
    model: '',
    status: 'running',
    stop_reason: '',
    feedback_withheld: false,
    last_turn: '',
    labels: '{}',
    verdict: '',
    verdict_score: null as number | null,
    verdict_reason: '',
  };
}

function addTime(session: SessionRow, { type, timestamp }: Event, receivedAt: Micros): void {
  session.received_at = Math.max(session.received_at, receivedAt);
  if (REMARK_TYPES.has(type)) return;
  // The log's times stand in only while the session has none of its own.
  if (timestamp === undefined && !session.untimed) return;
  const time = timestamp ?? receivedAt;
  const isFirstOwn = timestamp !== undefined && session.untimed;
  session.started_at = isFirstOwn ? time : Math.min(session.started_at, time);
  session.last_event_at = isFirstOwn ? time : Math.max(session.last_event_at, time);
  if (isFirstOwn) session.untimed = false;
}

function setTask(session: SessionRow, text: string, receivedAt: Micros): void {
  // A copy, since a slice would keep the whole text alive for as long as the row is cached.
  session.task = Buffer.from(text.slice(0, TASK_LENGTH)).toString();
  session.task_received_at = receivedAt;
}

/** An event from before the end only fills a gap, as when an import follows a hook. */
const resumes = ({ type, timestamp }: Event, endedAt: Micros) =>
  RESUMING_TYPES.has(type) && (timestamp === undefined || timestamp >= endedAt);

/** Past this a sum would not come back from ClickHouse as it went in. */
const add = (total: number, amount: number) => Math.min(total + amount, Number.MAX_SAFE_INTEGER);

/** Counts a new event into its session. `cost` is that of a model call. */
export function addEvent(
  session: SessionRow,
  event: Event,
  receivedAt: Micros,
  cost: number | undefined,
): void {
  session.event_count++;
  addTime(session, event, receivedAt);
  if (event.agent_id && !session.agent_id) {
    session.agent_id = event.agent_id;
    session.agent_came_late = session.llm_call_count + session.tool_call_count > 0;
  }
  session.parent_session_id ||= event.parent_session_id ?? '';
  session.depth ??= event.depth ?? null;
  if (session.ended_at !== null && resumes(event, session.ended_at)) {
    Object.assign(session, { status: 'running', stop_reason: '', ended_at: null });
  }
  if ('labels' in event && event.labels)
    session.labels = JSON.stringify(withLabels(JSON.parse(session.labels), event.labels));
  switch (event.type) {
    case 'session_started':
      if (event.task) setTask(session, event.task, receivedAt);
      session.model = event.model ?? session.model;
      session.trace_id = event.trace_id ?? session.trace_id;
      break;
    case 'session_ended':
      session.status = event.status;
      session.stop_reason = event.stop_reason ?? '';
      session.ended_at = event.timestamp ?? session.last_event_at;
      if (event.duration_ms !== undefined)
        session.stated_duration_ms = Math.max(event.duration_ms, session.stated_duration_ms ?? 0);
      break;
    case 'message':
      if (event.role === 'user' && !session.task) setTask(session, event.content, receivedAt);
      break;
    case 'llm_called':
      session.llm_call_count++;
      session.model ||= event.model ?? '';
      session.prompt_tokens = add(session.prompt_tokens, event.prompt_tokens);
      session.completion_tokens = add(session.completion_tokens, event.completion_tokens);
      session.cached_tokens = add(session.cached_tokens, event.cached_tokens ?? 0);
      if (cost === undefined) session.unpriced_calls++;
      else session.cost_usd += cost;
      break;
    case 'tool_invoked':
      session.tool_call_count++;
      if (!event.success) session.tool_error_count++;
      break;
    case 'verdict_given':
      session.verdict = event.outcome;
      session.verdict_score = event.score ?? null;
      session.verdict_reason = event.reason ?? '';
      break;
    case 'feedback_withheld':
      session.feedback_withheld = true;
      break;
  }
}
