import { type Event, type SessionRef, sessionKey } from '@trimtab/events';
import { IS_LISTED, sessionsParam, type Warehouse } from '@trimtab/warehouse';
import type { SessionRow } from './session-row.ts';

export async function loadSessions(
  warehouse: Warehouse,
  sessions: readonly SessionRef[],
): Promise<Map<string, SessionRow>> {
  if (sessions.length === 0) return new Map();
  // FINAL would read whole rows to find that most of these sessions are new.
  const rows = await warehouse.query<SessionRow>(
    `SELECT * REPLACE (
       toUnixTimestamp64Micro(received_at) AS received_at, toUnixTimestamp64Micro(started_at) AS started_at,
       toUnixTimestamp64Micro(last_event_at) AS last_event_at, toUnixTimestamp64Micro(ended_at) AS ended_at,
       toUnixTimestamp64Micro(task_received_at) AS task_received_at)
     FROM stored_sessions WHERE ${IS_LISTED}`,
    { sessions: sessionsParam(sessions) },
    { urgent: true },
  );
  // Migrations wrote rows again with the same count: 0101 with an earlier time for the task, 0108 with a duration.
  rows.sort(
    (a, b) =>
      a.event_count - b.event_count ||
      b.task_received_at - a.task_received_at ||
      (a.stated_duration_ms ?? -1) - (b.stated_duration_ms ?? -1),
  );
  return new Map(rows.map((row) => [sessionKey(row), row]));
}

export interface StoredId extends SessionRef {
  readonly event_id: string;
  readonly event_index: number;
}

/** Every event that some sessions have counted, those that retention has dropped included. One may come twice. */
export const COUNTED_IDS = `(
  SELECT project, session_id, event_id, event_index FROM stored_events WHERE ${IS_LISTED}
  UNION ALL SELECT project, session_id, event_id, event_index FROM counted_events WHERE ${IS_LISTED})`;

/** The stored events that have the session and id of one of these. */
export async function findStored(warehouse: Warehouse, events: readonly Event[]): Promise<StoredId[]> {
  if (events.length === 0) return [];
  return warehouse.query<StoredId>(
    `SELECT * FROM ${COUNTED_IDS} WHERE event_id IN {ids:Array(String)}`,
    { sessions: sessionsParam(events), ids: [...new Set(events.map((event) => event.event_id))] },
    { urgent: true },
  );
}
