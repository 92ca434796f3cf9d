import type { BaselineGiven } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { capturedId } from './trajectory.ts';
import { loadRows } from './trajectory-rows.ts';

export type Baseline = Pick<BaselineGiven, 'runs' | 'tool_calls' | 'cost_usd' | 'seconds'>;

const SHARE = 0.98;
/** With fewer, 2% is less than one run. */
export const MIN_BASELINE_RUNS = 50;
const MAX_RUNS = 500;
/** An agent's runs are looked for among this many of its project's latest. */
const RECENT_SESSIONS = 100_000;
/** Below a minute, a slow network would pass for a slow run. */
const MIN_SECONDS = 60;

export interface GoodRun {
  readonly tool_calls: number;
  /** Null where it is not known. */
  readonly cost_usd: number | null;
  readonly seconds: number | null;
}

/** The least value that 98% of them stay within. */
function upperBound(values: readonly (number | null)[]): number | undefined {
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  return known.length < MIN_BASELINE_RUNS ? undefined : known[Math.ceil(SHARE * known.length) - 1];
}

export function baselineOf(runs: readonly GoodRun[]): Baseline | undefined {
  const tool_calls = upperBound(runs.map((run) => run.tool_calls));
  if (tool_calls === undefined) return undefined;
  const seconds = upperBound(runs.map((run) => run.seconds));
  return {
    runs: runs.length,
    tool_calls,
    cost_usd: upperBound(runs.map((run) => run.cost_usd)),
    seconds: seconds === undefined ? undefined : Math.max(MIN_SECONDS, seconds),
  };
}

/** A sub-agent often has its parent's agent id, and far shorter runs. */
export interface AgentRole {
  readonly agent_id: string;
  readonly is_child: boolean;
}

/** For each of these agents, from its latest runs that went well. Undefined for one that has too few. */
export async function findBaselines(
  warehouse: Warehouse,
  project: string,
  agents: readonly AgentRole[],
): Promise<(Baseline | undefined)[]> {
  const rows = await warehouse.query<GoodRun & AgentRole & { session_id: string; verdict: string }>(
    `SELECT session_id, agent_id, toBool(parent_session_id != '') AS is_child, verdict, tool_call_count AS tool_calls,
       if(unpriced_calls = 0 AND llm_call_count > 0, s.cost_usd, NULL) AS cost_usd,
       duration_ms / 1000 AS seconds
     FROM (SELECT *, duration_ms FROM sessions_by_time FINAL WHERE project = {project:String}
           ORDER BY project, recency, session_id LIMIT ${RECENT_SESSIONS}) AS s
     WHERE agent_id IN {agents:Array(String)} AND if(verdict = '', status = 'completed', verdict = 'success')
     ORDER BY recency, session_id LIMIT ${MAX_RUNS} BY agent_id, is_child`,
    { project, agents: agents.map(({ agent_id }) => agent_id) },
  );
  const runsOf = new Map<string, typeof rows>();
  const keyOf = ({ agent_id, is_child }: AgentRole) => `${is_child} ${agent_id}`;
  for (const row of rows) if (!runsOf.get(keyOf(row))?.push(row)) runsOf.set(keyOf(row), [row]);

  // Without a verdict, a run that completed may still have ended on a limit or in a loop.
  const trajectoryOf = ({ session_id }: { session_id: string }) => ({
    project,
    trajectory_id: capturedId({ project, session_id }),
  });
  const enough = [...runsOf.values()].filter(({ length }) => length >= MIN_BASELINE_RUNS).flat();
  const rowOf = await loadRows(warehouse, enough.filter(({ verdict }) => !verdict).map(trajectoryOf));
  const wentWell = (run: (typeof rows)[number]) =>
    (rowOf(trajectoryOf(run))?.outcome ?? 'success') === 'success';
  return agents.map((agent) => baselineOf((runsOf.get(keyOf(agent)) ?? []).filter(wentWell)));
}
