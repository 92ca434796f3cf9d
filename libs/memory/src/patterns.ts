import type { Warehouse } from '@trimtab/warehouse';
import { type CommonError, findCommonErrors } from './report/common-errors.ts';
import { periodOf, RECENT_SESSIONS } from './report/period.ts';
import { OUTCOMES, type Outcome } from './trajectory.ts';
import { matching } from './trajectory-filter.ts';

export interface OutcomeCounts extends Record<Outcome, number> {
  readonly name: string;
  readonly trajectories: number;
  /** Of those that have a score. */
  readonly avg_score: number | null;
}

export interface Patterns {
  readonly by_agent: OutcomeCounts[];
  readonly by_tool: OutcomeCounts[];
  readonly by_tag: OutcomeCounts[];
  readonly errors: CommonError[];
  readonly errors_cut: boolean;
}

export interface PatternQuery {
  readonly project: string;
  readonly agent_id?: string | undefined;
  readonly since_days: number;
  /** Rows in each list. */
  readonly limit: number;
}

/** A trajectory that a client made without a session has no other time than its creation. */
const IS_STRAY = `toUnixTimestamp64Milli(created_at) >= {since_ms:Float64}
  AND session_id NOT IN (SELECT session_id FROM stored_sessions WHERE project = {project:String})`;

/** Outcomes and errors of the runs of the last days, the most frequent first. */
export async function findPatterns(warehouse: Warehouse, query: PatternQuery): Promise<Patterns> {
  const filter = matching(query);
  const recent = `${filter.sql} AND (session_id IN (${RECENT_SESSIONS}) OR ${IS_STRAY})`;
  const params = { ...filter.params, ...periodOf(query.project, query.since_days), limit: query.limit };
  const by = (name: string) =>
    warehouse.query<OutcomeCounts>(
      `SELECT ${name} AS name, count() AS trajectories,
         ${OUTCOMES.map((outcome) => `countIf(outcome = '${outcome}') AS ${outcome}`).join(', ')},
         round(avg(outcome_score), 3) AS avg_score
       ${recent} GROUP BY name ORDER BY trajectories DESC, name LIMIT {limit:UInt32}`,
      params,
    );
  const [errors, by_agent, by_tool, by_tag] = await Promise.all([
    findCommonErrors(warehouse, params, `${filter.sql} AND ${IS_STRAY}`),
    by('agent_id'),
    by('arrayJoin(tools_used)'),
    by('arrayJoin(tags)'),
  ]);
  return { by_agent, by_tool, by_tag, ...errors };
}
