import type { Warehouse } from '@trimtab/warehouse';
import { type Estimate, estimateRate, type Sums } from './intervals.ts';
import { OF_RECENT_SESSIONS, type Period } from './period.ts';

const MAX_TOOLS = 20;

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
     FROM (SELECT name, count() AS calls, countIf(NOT success) AS failed FROM stored_events FINAL
           WHERE ${OF_RECENT_SESSIONS} AND type = 'tool_invoked' GROUP BY name, session_id)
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
