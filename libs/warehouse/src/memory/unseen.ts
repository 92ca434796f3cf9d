import type { Warehouse } from '../warehouse.ts';
import { matching, type TrajectoryFilter } from './trajectory-filter.ts';

const MAX_REMEMBERED = 256;

/** Checksums of sets of rows that were all found to be replaced, as they then are for good. */
const replaced = new WeakMap<Warehouse, Set<string>>();

/** How many of the trajectories that pass the filter have no summary yet, or no embedding of this model. */
export async function countUnseen(
  warehouse: Warehouse,
  filter: TrajectoryFilter,
  model?: string,
): Promise<number> {
  const isUnseen = model ? 'embedding_model != {model:String}' : "processed_by = ''";
  const [quick, exact] = [matching(filter, false), matching(filter)];
  const params = { ...exact.params, model };
  // Most such rows have been replaced by processed ones, and only wait for a merge.
  const suspects = `${quick.sql} AND ${isUnseen}`;
  const [{ checksum } = { checksum: '0' }] = await warehouse.query<{ checksum: string }>(
    `SELECT toString(sum(sipHash64(project, trajectory_id, precedence))) AS checksum ${suspects}`,
    params,
  );
  const known = replaced.get(warehouse) ?? new Set();
  replaced.set(warehouse, known);
  const key = `${checksum} ${JSON.stringify(params)}`;
  if (checksum === '0' || known.has(key)) return 0;

  const [{ count } = { count: 0 }] = await warehouse.query<{ count: number }>(
    `SELECT count() AS count ${exact.sql} AND ${isUnseen} AND trajectory_id IN (SELECT trajectory_id ${suspects})`,
    params,
  );
  if (known.size >= MAX_REMEMBERED) known.clear();
  if (count === 0) known.add(key);
  return count;
}
