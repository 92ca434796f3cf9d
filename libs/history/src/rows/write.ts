import { deleteRows, IS_LISTED, sessionsParam, type Warehouse } from '@trimtab/warehouse';
import type { StoredId } from './look-ups.ts';
import type { SessionRow } from './session-row.ts';

type Rows = Iterable<object>;

export const insertEvents = (warehouse: Warehouse, rows: Rows) => warehouse.insert('stored_events', rows);
export const insertAssessments = (warehouse: Warehouse, rows: Rows) =>
  warehouse.insert('stored_assessments', rows);
export const insertSessions = (warehouse: Warehouse, rows: readonly SessionRow[]) =>
  warehouse.insert('stored_sessions', rows);

/** Gives these sessions' traces to the events that were stored before a session_started named them. Safe to repeat. */
export async function fillTraces(warehouse: Warehouse, sessions: readonly SessionRow[]): Promise<void> {
  if (sessions.length === 0) return;
  await warehouse.command(
    `INSERT INTO stored_events SELECT e.* REPLACE (s.trace AS trace_id)
     FROM (SELECT * FROM stored_events
           WHERE ${IS_LISTED} AND trace_id = '' AND type IN ('llm_called', 'tool_invoked', 'workflow_updated')) AS e
     JOIN (SELECT (arrayJoin({traces:Array(Tuple(String, String, String))}) AS one).1 AS owner, one.2 AS id, one.3 AS trace) AS s
       ON e.project = s.owner AND e.session_id = s.id`,
    {
      sessions: sessionsParam(sessions),
      traces: sessions.map(({ project, session_id, trace_id }) => [project, session_id, trace_id]),
    },
  );
}

/** Removes these rows of stored_events, and their copies in other tables. */
export async function deleteEvents(warehouse: Warehouse, events: readonly StoredId[]): Promise<void> {
  if (events.length === 0) return;
  const keys = events.map((event) => [event.project, event.session_id, event.event_index, event.event_id]);
  await deleteRows(
    warehouse,
    { project: 'String', session_id: 'String', event_index: 'UInt64', event_id: 'String' },
    keys,
  );
  // A set does not name its events, so these sessions' sets are made again from the calls that are left.
  const params = { sessions: sessionsParam(events) };
  await warehouse.command(`ALTER TABLE tool_call_sets DELETE WHERE ${IS_LISTED}`, params);
  await warehouse.command(
    `INSERT INTO tool_call_sets SELECT project, session_id, name, success, error_pattern, intDiv(call_index, 64),
       bitShiftLeft(toUInt64(1), call_index % 64), received_at
     FROM stored_events WHERE ${IS_LISTED} AND type = 'tool_invoked'`,
    params,
  );
}
