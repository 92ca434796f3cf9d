import { InvalidDataError } from '@trimtab/events';
import type { Params, Warehouse } from '../warehouse.ts';
import type { Outcome, Trajectory } from './trajectory.ts';
import { loadTrajectories, trajectoryToJson } from './trajectory-rows.ts';

export interface TrajectoryFilter {
  readonly project: string;
  readonly agent_id?: string | undefined;
  readonly session_id?: string | undefined;
  readonly outcome?: Outcome | undefined;
  readonly tag?: string | undefined;
  readonly min_score?: number | undefined;
  readonly max_score?: number | undefined;
}

const CONDITIONS: Readonly<Record<keyof TrajectoryFilter, string>> = {
  project: 'project = {project:String}',
  agent_id: 'agent_id = {agent_id:String}',
  session_id: 'session_id = {session_id:String}',
  outcome: 'outcome = {outcome:String}',
  tag: 'has(tags, {tag:String})',
  min_score: 'outcome_score >= {min_score:Float64}',
  max_score: 'outcome_score <= {max_score:Float64}',
};

/** The FROM and WHERE clauses for the trajectories that pass a filter. */
export function matching(filter: TrajectoryFilter): { sql: string; params: Params } {
  const names = (Object.keys(CONDITIONS) as (keyof TrajectoryFilter)[]).filter(
    (name) => filter[name] !== undefined,
  );
  return {
    sql: `FROM stored_trajectories FINAL WHERE NOT deleted AND ${names.map((name) => CONDITIONS[name]).join(' AND ')}`,
    params: Object.fromEntries(names.map((name) => [name, filter[name]])),
  };
}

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
