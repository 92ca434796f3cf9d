import type { Warehouse } from '@trimtab/warehouse';
import { LRUCache } from 'lru-cache';
import { matching, type TrajectoryFilter } from './trajectory-filter.ts';

const MAX_REMEMBERED = 256;

const remembered = new WeakMap<Warehouse, LRUCache<string, number>>();

/** How many of the trajectories that pass the filter have no summary yet, or no embedding of this model. */
export async function countUnseen(
  warehouse: Warehouse,
  filter: TrajectoryFilter,
  version: string,
  model?: string,
): Promise<number> {
  const isUnseen = model ? 'embedding_model != {model:String}' : "processed_by = ''";
  const [quick, exact] = [matching(filter, false), matching(filter)];
  const params = { ...exact.params, model };
  const counts = remembered.get(warehouse) ?? new LRUCache({ max: MAX_REMEMBERED });
  remembered.set(warehouse, counts);
  const key = JSON.stringify([params, version]);
  const known = counts.get(key);
  if (known !== undefined) return known;

  // The subquery is cheap and finds few, which leaves FINAL little to read.
  const [row] = await warehouse.query<{ count: number }>(
    `SELECT count() AS count ${exact.sql} AND ${isUnseen}
     AND trajectory_id IN (SELECT trajectory_id ${quick.sql} AND ${isUnseen})`,
    params,
  );
  counts.set(key, row?.count ?? 0);
  return row?.count ?? 0;
}
