import type { Micros, SessionRef, VerdictOutcome } from '@trimtab/events';
import { IS_LISTED, sessionsParam, type Warehouse } from '@trimtab/warehouse';

/** The sink's running totals for a session. */
export interface SessionTotals extends SessionRef {
  readonly event_count: number;
  readonly received_at: Micros;
  readonly started_at: Micros;
  readonly last_event_at: Micros;
  readonly untimed: boolean;
  readonly duration_ms: number | null;
  readonly agent_id: string;
  readonly parent_session_id: string;
  /** How it begins. */
  readonly task: string;
  readonly model: string;
  readonly status: string;
  readonly stop_reason: string;
  readonly llm_call_count: number;
  readonly tool_call_count: number;
  readonly tool_error_count: number;
  readonly prompt_tokens: number;
  readonly completion_tokens: number;
  /** Empty while the run has none. */
  readonly verdict: VerdictOutcome | '';
  readonly verdict_score: number | null;
  readonly verdict_reason: string;
}

export async function loadTotals(
  warehouse: Warehouse,
  sessions: readonly SessionRef[],
): Promise<SessionTotals[]> {
  if (sessions.length === 0) return [];
  return warehouse.query<SessionTotals>(
    `SELECT project, session_id, event_count, toUnixTimestamp64Micro(received_at) AS received_at,
       toUnixTimestamp64Micro(started_at) AS started_at, toUnixTimestamp64Micro(last_event_at) AS last_event_at,
       untimed, duration_ms, agent_id, parent_session_id, task, model, status, stop_reason, llm_call_count, tool_call_count,
       tool_error_count, prompt_tokens, completion_tokens, verdict, verdict_score, verdict_reason
     FROM stored_sessions FINAL WHERE ${IS_LISTED}`,
    { sessions: sessionsParam(sessions) },
  );
}

/** An import sends a long run in several requests, and one capture should cover them all. */
const IMPORT_PAUSE_MS = 1000;

/**
 * When a session is to be captured, unless it goes on. One that has not ended must have been idle, by its own
 * times if those are earlier than the log's. Only a run from a file has no times, and nothing says that it goes on.
 */
export function captureTime(session: SessionTotals, idleMs: number): Micros {
  const { status, verdict, received_at, last_event_at, untimed } = session;
  if (status !== 'running' || verdict) return 0;
  const idleAt = untimed ? 0 : Math.min(received_at, last_event_at) + idleMs * 1000;
  return Math.max(idleAt, received_at + Math.min(idleMs, IMPORT_PAUSE_MS) * 1000);
}
