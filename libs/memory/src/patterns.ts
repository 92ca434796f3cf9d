import type { Warehouse } from '@trimtab/warehouse';
import { OUTCOMES, type Outcome } from './trajectory.ts';
import { matching } from './trajectory-filter.ts';

export interface OutcomeCounts extends Record<Outcome, number> {
  readonly name: string;
  readonly trajectories: number;
  /** Of those that have a score. */
  readonly avg_score: number | null;
}

export interface CommonError {
  readonly tool: string;
  readonly error: string;
  readonly trajectories: number;
  /** How many of those runs did not end in success. */
  readonly unsuccessful: number;
  /** The latest one. */
  readonly session_id: string;
}

export interface Patterns {
  readonly by_agent: OutcomeCounts[];
  readonly by_tool: OutcomeCounts[];
  readonly by_tag: OutcomeCounts[];
  readonly errors: CommonError[];
}

export interface PatternQuery {
  readonly project: string;
  readonly agent_id?: string | undefined;
  readonly since_days: number;
  /** Rows in each list. */
  readonly limit: number;
}

/** Outcomes and errors of the trajectories created in the last days, the most frequent first. */
export async function findPatterns(warehouse: Warehouse, query: PatternQuery): Promise<Patterns> {
  const filter = matching(query);
  const recent = `${filter.sql} AND toUnixTimestamp64Milli(created_at) >= {since_ms:Float64}`;
  const params = {
    ...filter.params,
    since_ms: Date.now() - query.since_days * 86_400_000,
    limit: query.limit,
  };
  const by = (name: string) =>
    warehouse.query<OutcomeCounts>(
      `SELECT ${name} AS name, count() AS trajectories,
         ${OUTCOMES.map((outcome) => `countIf(outcome = '${outcome}') AS ${outcome}`).join(', ')},
         round(avg(outcome_score), 3) AS avg_score
       ${recent} GROUP BY name ORDER BY trajectories DESC, name LIMIT {limit:UInt32}`,
      params,
    );
  return {
    by_agent: await by('agent_id'),
    by_tool: await by('arrayJoin(tools_used)'),
    by_tag: await by('arrayJoin(tags)'),
    errors: await warehouse.query<CommonError>(
      `SELECT pair.1 AS tool, pair.2 AS error, count() AS trajectories,
         countIf(outcome != 'success') AS unsuccessful, argMax(session, created_at) AS session_id
       FROM (SELECT arrayJoin(arrayZip(error_tools, errors)) AS pair, outcome, session_id AS session, created_at ${recent})
       GROUP BY tool, error ORDER BY trajectories DESC, tool, error LIMIT {limit:UInt32}`,
      params,
    ),
  };
}
