import type { Warehouse } from '@trimtab/warehouse';

/** Two are enough to show one that is not the asker's own. */
const HOLDERS_PER_CALL = 2;

/** The sessions that hold these calls of Claude Code. */
export function findCallHolders(
  warehouse: Warehouse,
  query: { readonly project: string; readonly call_ids: readonly string[] },
): Promise<{ call_id: string; session_id: string }[]> {
  if (query.call_ids.length === 0) return Promise.resolve([]);
  return warehouse.query(
    `SELECT DISTINCT call_id, session_id FROM session_calls
     WHERE project = {project:String} AND call_id IN {call_ids:Array(String)}
     ORDER BY call_id, session_id LIMIT ${HOLDERS_PER_CALL} BY call_id`,
    query,
  );
}
