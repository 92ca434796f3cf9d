import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Warehouse } from '@trimtab/warehouse';
import { CAUSE_LINE_SQL } from '../cause-line.ts';
import { patternOf } from '../errors.ts';
import { IN_PERIOD, OF_RECENT_SESSIONS, type Period, RECENT_SESSIONS } from './period.ts';

/** Of runs, tools and error lines, the latest this many combinations count. */
export const MAX_FAILURES = 200_000;
/** Other requests get a turn this often. */
export const ROWS_PER_TURN = 100;

export interface CommonError {
  readonly tool: string;
  readonly error: string;
  /** How many runs met it. */
  readonly trajectories: number;
  /** How many of those runs did not end in success. */
  readonly unsuccessful: number;
  /** The latest one. */
  readonly session_id: string;
}

type Run = [id: string, session_id: string, succeeded: number, time_ms: number];

const OF_CALLS = `${CAUSE_LINE_SQL}
  SELECT DISTINCT session_id, toString(name) AS tool, line, status
  FROM stored_events FINAL WHERE ${OF_RECENT_SESSIONS} AND type = 'tool_invoked' AND NOT success`;

const FAILED_SETS = 'FROM tool_call_sets WHERE project = {project:String} AND NOT success';

type ErrorQuery = Period & { readonly agent_id?: string | undefined; readonly limit: number };

const runsOf = ({ agent_id }: ErrorQuery) =>
  `SELECT session_id, outcome, last_event_at FROM sessions
   WHERE ${IN_PERIOD} ${agent_id === undefined ? '' : 'AND agent_id = {agent_id:String}'}`;

/** The errors that the most runs met. `stray` picks the trajectories that have no session, and so no calls. */
export async function findCommonErrors(
  warehouse: Warehouse,
  params: ErrorQuery,
  stray: string,
): Promise<{ errors: CommonError[]; errors_cut: boolean }> {
  const withoutPattern = await warehouse.query(
    `(SELECT 1 FROM (SELECT session_id ${FAILED_SETS} AND error_pattern = '')
      WHERE session_id IN (${RECENT_SESSIONS}) LIMIT 1)
     UNION ALL (SELECT 1 ${stray} AND notEmpty(errors) LIMIT 1)`,
    { ...params },
  );
  if (withoutPattern.length > 0) return fromOutputs(warehouse, params, stray);
  const errors = await warehouse.query<CommonError>(
    `SELECT tool, error, count() AS trajectories, countIf(outcome != 'success') AS unsuccessful,
       argMax(id, last_event_at) AS session_id
     FROM (SELECT DISTINCT session_id AS id, toString(name) AS tool, error_pattern AS error ${FAILED_SETS}) AS c
     JOIN (SELECT session_id AS run, outcome, last_event_at FROM (${runsOf(params)})) AS s ON id = run
     GROUP BY tool, error ORDER BY trajectories DESC, tool, error LIMIT {limit:UInt32}`,
    { ...params },
  );
  return { errors, errors_cut: false };
}

/** The slow way, for errors whose pattern the sink did not store: those of an earlier release, or of a client. */
async function fromOutputs(warehouse: Warehouse, params: ErrorQuery, stray: string) {
  const rows = await warehouse.query<{ tool: string; line: string; status: string; runs: Run[] }>(
    `SELECT tool, line, status, groupArray((id, session, succeeded, time_ms)) AS runs FROM (
       SELECT * FROM (
         SELECT tool, line, status, c.session_id AS id, id AS session, outcome = 'success' AS succeeded,
           toUnixTimestamp64Milli(last_event_at) AS time_ms
         FROM (${OF_CALLS}) AS c
         JOIN (${runsOf(params)}) AS s
           ON c.session_id = s.session_id
         UNION ALL SELECT toString((arrayJoin(arrayZip(error_tools, errors)) AS pair).1), pair.2, '', trajectory_id, session_id,
           outcome = 'success', toUnixTimestamp64Milli(created_at) ${stray}
       ) ORDER BY time_ms DESC LIMIT ${MAX_FAILURES}
     ) GROUP BY tool, line, status`,
    { ...params },
  );
  const found = new Map<string, { tool: string; error: string; runs: Map<string, Run> }>();
  for (const [at, { tool, runs, ...cause }] of rows.entries()) {
    const error = patternOf(cause);
    const same = found.get(`${error}\n${tool}`) ?? { tool, error, runs: new Map() };
    found.set(`${error}\n${tool}`, same);
    for (const run of runs) same.runs.set(run[0], run);
    if (at % ROWS_PER_TURN === 0) await nextTurn();
  }
  const errors = [...found.values()]
    .sort((a, b) => b.runs.size - a.runs.size || (`${a.tool}\n${a.error}` < `${b.tool}\n${b.error}` ? -1 : 1))
    .slice(0, params.limit)
    .map(({ tool, error, runs }) => {
      const latestFirst = [...runs.values()].sort((a, b) => b[3] - a[3]);
      const unsuccessful = latestFirst.filter(([, , succeeded]) => !succeeded).length;
      return { tool, error, trajectories: runs.size, unsuccessful, session_id: latestFirst[0]?.[1] ?? '' };
    });
  return { errors, errors_cut: rows.reduce((sum, { runs }) => sum + runs.length, 0) === MAX_FAILURES };
}
