import type { Params } from '@trimtab/warehouse';
import type { Outcome } from './trajectory.ts';
import type { TrajectoryRow } from './trajectory-rows.ts';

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

/**
 * The FROM and WHERE clauses for the trajectories that pass a filter. Without `final` they are several times
 * quicker to scan, but also give rows that have been replaced since the last merge.
 */
export function matching(filter: TrajectoryFilter, final = true): { sql: string; params: Params } {
  const names = (Object.keys(CONDITIONS) as (keyof TrajectoryFilter)[]).filter(
    (name) => filter[name] !== undefined,
  );
  const conditions = names.map((name) => CONDITIONS[name]).join(' AND ');
  return {
    sql: `FROM stored_trajectories ${final ? 'FINAL' : ''} WHERE NOT deleted AND ${conditions}`,
    params: Object.fromEntries(names.map((name) => [name, filter[name]])),
  };
}

export const isNarrowed = (filter: TrajectoryFilter) => Object.keys(matching(filter).params).length > 1;

/** The same test, for a row in hand. */
export function passes(row: TrajectoryRow, filter: TrajectoryFilter): boolean {
  const { tag, min_score, max_score } = filter;
  const score = row.outcome_score ?? Number.NaN;
  return (
    (['agent_id', 'session_id', 'outcome'] as const).every(
      (name) => (filter[name] ?? row[name]) === row[name],
    ) &&
    (tag === undefined || row.tags.includes(tag)) &&
    (min_score === undefined || score >= min_score) &&
    (max_score === undefined || score <= max_score)
  );
}
