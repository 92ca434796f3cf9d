import type { Warehouse } from '@trimtab/warehouse';
import { type Estimate, estimateRate, type Sums } from './intervals.ts';
import { type Period, RECENT_SESSIONS } from './period.ts';

const MAX_TOOLS = 20;

// Two sinks may give two calls of a split session the same index, and a set would count them as one.
const SPLIT = '(SELECT session_id FROM session_partitions WHERE project = {project:String})';
const CALLS = `
  SELECT session_id, name, success, toUInt64(bitCount(calls)) AS size FROM tool_call_sets FINAL
  WHERE project = {project:String} AND session_id NOT IN ${SPLIT}
  UNION ALL SELECT session_id, name, success, toUInt64(1) FROM stored_events FINAL
  WHERE project = {project:String} AND session_id IN ${SPLIT} AND type = 'tool_invoked'`;

export interface ToolFailures {
  readonly name: string;
  readonly calls: number;
  readonly failed_calls: number;
  readonly failure_rate: Estimate;
}

/** The tools with the most failed calls, counted from every call. */
export async function countToolFailures(warehouse: Warehouse, period: Period): Promise<ToolFailures[]> {
  const rows = await warehouse.query<Sums & { name: string }>(
    `SELECT name, count() AS sessions, sum(calls) AS n, sum(failed) AS y, sum(calls * calls) AS nn,
       sum(calls * failed) AS ny, sum(failed * failed) AS yy
     FROM (SELECT name, sum(size) AS calls, sumIf(size, NOT success) AS failed FROM (${CALLS})
           WHERE session_id IN (${RECENT_SESSIONS}) GROUP BY name, session_id)
     GROUP BY name HAVING y > 0 ORDER BY y DESC, n, name LIMIT ${MAX_TOOLS}`,
    period,
  );
  return rows.map((row) => ({
    name: row.name,
    calls: row.n,
    failed_calls: row.y,
    failure_rate: estimateRate(row),
  }));
}
