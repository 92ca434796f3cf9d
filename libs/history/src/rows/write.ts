import { deleteRows, type Warehouse } from '@trimtab/warehouse';
import type { StoredId } from './look-ups.ts';
import type { SessionRow } from './session-row.ts';

type Rows = Iterable<object>;

export const insertEvents = (warehouse: Warehouse, rows: Rows) => warehouse.insert('stored_events', rows);
export const insertAssessments = (warehouse: Warehouse, rows: Rows) =>
  warehouse.insert('stored_assessments', rows);
export const insertSessions = (warehouse: Warehouse, rows: readonly SessionRow[]) =>
  warehouse.insert('stored_sessions', rows);

/** Removes these rows of stored_events, and their copies in other tables. */
export function deleteEvents(warehouse: Warehouse, events: readonly StoredId[]): Promise<void> {
  const keys = events.map((event) => [event.project, event.session_id, event.event_index, event.event_id]);
  return deleteRows(
    warehouse,
    { project: 'String', session_id: 'String', event_index: 'UInt64', event_id: 'String' },
    keys,
  );
}
