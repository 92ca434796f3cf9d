import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Micros } from '@trimtab/events';
import type { Params, Warehouse } from '@trimtab/warehouse';
import { CAUSE_LINE_SQL } from '../cause-line.ts';
import { patternOf } from '../errors.ts';
import { prefixOf } from '../lessons/store.ts';
import { MAX_FAILURES, ROWS_PER_TURN } from './common-errors.ts';

/** Queries for some sessions of the project. */
export interface ChosenRuns {
  /** Gives `session_id` alone. */
  readonly ids: string;
  /** Gives `outcome` and `started_at` too. */
  readonly judged: string;
  readonly params: Params;
}

export interface FailingRun {
  readonly session_id: string;
  /** Its first call that failed so. */
  readonly call_index: number;
  readonly calls: number;
  readonly unsuccessful: boolean;
  readonly started: Micros;
}

export interface ErrorGroup {
  readonly tool: string;
  readonly error: string;
  readonly runs: FailingRun[];
  /** The ids of the lessons that were learnt from this error begin with one of these. */
  readonly lesson_prefixes: string[];
}

const ofChosen = ({ ids }: ChosenRuns) => `project = {project:String} AND session_id IN (${ids})`;

/** The tools that had a failed call, those with the most first. */
export function countToolCalls(warehouse: Warehouse, chosen: ChosenRuns, limit: number) {
  return warehouse.query<Record<'calls' | 'failed_calls' | 'runs' | 'tool_count', number> & { tool: string }>(
    `SELECT toString(name) AS tool, count() AS calls, countIf(NOT success) AS failed_calls,
       uniqExactIf(session_id, NOT success) AS runs, count() OVER () AS tool_count
     FROM stored_events FINAL WHERE ${ofChosen(chosen)} AND type = 'tool_invoked'
     GROUP BY name HAVING failed_calls > 0 ORDER BY failed_calls DESC, tool LIMIT {limit:UInt32}`,
    { ...chosen.params, limit },
  );
}

/** One for each session, the newest first. */
export function mergeRuns(runs: readonly FailingRun[]): FailingRun[] {
  const merged = new Map<string, FailingRun>();
  for (const run of runs) {
    const { calls = 0, call_index = run.call_index } = merged.get(run.session_id) ?? {};
    merged.set(run.session_id, {
      ...run,
      calls: calls + run.calls,
      call_index: Math.min(call_index, run.call_index),
    });
  }
  return [...merged.values()].sort((a, b) => b.started - a.started || (a.session_id < b.session_id ? -1 : 1));
}

interface Row {
  readonly tool: string;
  readonly line: string;
  readonly status: string;
  readonly families: number[];
  readonly runs: [
    session_id: string,
    call_index: number,
    calls: number,
    unsuccessful: number,
    started: Micros,
  ][];
}

/** The errors of these runs, those that the most runs met first. `cut` is true when only the newest runs count. */
export async function groupErrors(warehouse: Warehouse, chosen: ChosenRuns, tool?: string) {
  const rows = await warehouse.query<Row>(
    `SELECT tool, line, status, groupUniqArrayArray(own_families) AS families,
       groupArray((id, first_call, calls, unsuccessful, started)) AS runs
     FROM (
       SELECT c.session_id AS id, tool, line, status, min(c.call_index) AS first_call, count() AS calls,
         groupUniqArrayIf(f.family, f.known) AS own_families, any(outcome IN ('failure', 'partial_success')) AS unsuccessful,
         toUnixTimestamp64Micro(any(started_at)) AS started
       FROM (${CAUSE_LINE_SQL} SELECT session_id, call_index, toString(name) AS tool, line, status FROM stored_events FINAL
             WHERE ${ofChosen(chosen)} AND type = 'tool_invoked' AND NOT success
               ${tool === undefined ? '' : 'AND name = {tool:String}'}) AS c
       JOIN (SELECT session_id, outcome, started_at FROM (${chosen.judged})) AS s ON c.session_id = s.session_id
       LEFT JOIN (SELECT session_id, call_index, any(family) AS family, true AS known FROM failures
                  WHERE project = {project:String} GROUP BY session_id, call_index) AS f
         ON c.session_id = f.session_id AND c.call_index = f.call_index
       GROUP BY id, tool, line, status ORDER BY started DESC, id LIMIT ${MAX_FAILURES}
     ) GROUP BY tool, line, status`,
    { ...chosen.params, tool },
  );
  const found = new Map<string, { tool: string; error: string; rows: Row[] }>();
  for (const [at, row] of rows.entries()) {
    const error = patternOf(row);
    const same = found.get(`${error}\n${row.tool}`) ?? { tool: row.tool, error, rows: [] };
    found.set(`${error}\n${row.tool}`, same);
    same.rows.push(row);
    if (at % ROWS_PER_TURN === 0) await nextTurn();
  }
  const groups = [...found.values()].map(({ tool, error, rows }): ErrorGroup => {
    const runs = rows
      .flatMap((row) => row.runs)
      .map(([session_id, call_index, calls, unsuccessful, started]) => ({
        session_id,
        call_index,
        calls,
        unsuccessful: Boolean(unsuccessful),
        started,
      }));
    const families = new Set(rows.flatMap((row) => row.families));
    return { tool, error, runs: mergeRuns(runs), lesson_prefixes: [...families].map(prefixOf).sort() };
  });
  groups.sort(
    (a, b) => b.runs.length - a.runs.length || (`${a.tool}\n${a.error}` < `${b.tool}\n${b.error}` ? -1 : 1),
  );
  return { groups, cut: rows.reduce((sum, { runs }) => sum + runs.length, 0) === MAX_FAILURES };
}
