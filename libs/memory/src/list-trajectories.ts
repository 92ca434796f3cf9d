import { InvalidDataError } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { Trajectory } from './trajectory.ts';
import { matching, type TrajectoryFilter } from './trajectory-filter.ts';
import { loadTrajectories, trajectoryToJson } from './trajectory-rows.ts';

function readCursor(cursor: string): [number, string] {
  const [, micros, id] = /^(\d{1,16}) (.+)$/s.exec(Buffer.from(cursor, 'base64url').toString()) ?? [];
  if (id === undefined) throw new InvalidDataError('cursor', 'is not one that this list gave');
  return [Number(micros), id];
}

/** Newest first. */
export async function listTrajectories(
  warehouse: Warehouse,
  {
    limit,
    cursor,
    ...filter
  }: TrajectoryFilter & { readonly limit: number; readonly cursor?: string | undefined },
): Promise<{ items: Trajectory[]; next_cursor: string | null }> {
  const { sql, params } = matching(filter);
  const found = await warehouse.query<{ project: string; trajectory_id: string; micros: number }>(
    `SELECT project, trajectory_id, toUnixTimestamp64Micro(created_at) AS micros ${sql}
     ${cursor ? 'AND (micros, trajectory_id) < {after:Tuple(Int64, String)}' : ''}
     ORDER BY micros DESC, trajectory_id DESC LIMIT {count:UInt32}`,
    { ...params, count: limit + 1, after: cursor ? readCursor(cursor) : undefined },
  );
  const page = found.slice(0, limit);
  const last = found.length > limit ? page.at(-1) : undefined;
  return {
    items: (await loadTrajectories(warehouse, page)).map(trajectoryToJson),
    next_cursor: last ? Buffer.from(`${last.micros} ${last.trajectory_id}`).toString('base64url') : null,
  };
}
