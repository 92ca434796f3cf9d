import type { Warehouse } from '@trimtab/warehouse';
import type { Summary } from './summaries.ts';

/** How many of the newest sessions whose tasks begin alike are looked at. */
export const SAME_TASK_CANDIDATES = 2000;

/** Other sessions whose first prompt begins as this one's does. Those where all of it is the same come first, then the newest. */
export async function findSameTask(
  warehouse: Warehouse,
  project: string,
  { session_id, task }: Summary,
  limit: number,
): Promise<{ session_id: string; same_text: boolean }[]> {
  if (!task) return [];
  const candidates = await warehouse.query<{ session_id: string }>(
    `SELECT DISTINCT session_id FROM sessions_by_time
     WHERE project = {project:String} AND task = {task:String} AND session_id != {session_id:String}
     ORDER BY recency LIMIT ${SAME_TASK_CANDIDATES}`,
    { project, session_id, task },
  );
  const ids = candidates.map((candidate) => candidate.session_id);
  if (ids.length === 0) return [];
  // A session's row has only the start of its task, and many tasks begin with one template.
  const prompts = await warehouse.query<{ session_id: string; digest: string }>(
    `SELECT session_id, argMin(hex(sipHash128(ifNull(text, ''))), (type != 'session_started', event_index)) AS digest
     FROM stored_events WHERE project = {project:String} AND session_id IN {ids:Array(String)} AND turn_kind = 'prompt'
     GROUP BY session_id`,
    { project, ids: [session_id, ...ids] },
  );
  const digests = new Map(prompts.map((prompt) => [prompt.session_id, prompt.digest]));
  const own = digests.get(session_id);
  return ids
    .map((id) => ({ session_id: id, same_text: own !== undefined && digests.get(id) === own }))
    .sort((a, b) => Number(b.same_text) - Number(a.same_text))
    .slice(0, limit);
}
