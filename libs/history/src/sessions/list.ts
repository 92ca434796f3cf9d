import type { Warehouse } from '@trimtab/warehouse';
import type { SortKey } from '../sort-key.ts';
import { ALARMS, conditionOf, type SessionFilters } from './filters.ts';
import { SUMMARY_COLUMNS, type Summary, type SummaryRow, summariesOf } from './summaries.ts';

export const SORTS = ['started', 'cost', 'calls', 'duration', 'last_alarm'] as const;
type Sort = (typeof SORTS)[number];

/** Each in whole units that a cursor can hold, and NULL where it is not known. */
const FIGURES: Readonly<Record<Sort, string>> = {
  started: '-recency',
  cost: 'if(unpriced_calls = llm_call_count, NULL, cost_usd * 1e7)',
  calls: 'tool_call_count',
  duration: 'duration_ms * 1000',
  last_alarm: 'nullIf(alarmed_at, 0)',
};

const LAST_ALARMS = `LEFT JOIN (
  SELECT session_id, toUnixTimestamp64Micro(max(received_at)) AS alarmed_at FROM ${ALARMS} GROUP BY session_id
) AS a USING (session_id)`;

export interface Listing {
  readonly sort: Sort;
  readonly order: 'asc' | 'desc';
  readonly after: SortKey;
  readonly limit: number;
}

function listSql(condition: string, { sort, order }: Listing, filters: SessionFilters): string {
  const isAfter = (column: string) =>
    `${column} >= {after:Int64} AND (${column} > {after:Int64} OR session_id > {id:String})`;
  // In the table's own order ClickHouse stops at the end of the page.
  if (sort === 'started' && order === 'desc') {
    // Small blocks let it stop sooner, but would slow a subquery that reads a whole table.
    const hasSubquery = filters.severity ?? filters.observer ?? filters.outcome;
    return `SELECT ${SUMMARY_COLUMNS}, recency AS position FROM sessions_by_time FINAL
      WHERE ${condition} AND ${isAfter('recency')}
      ORDER BY project, recency, session_id LIMIT {limit:UInt32} ${hasSubquery ? '' : 'SETTINGS max_block_size = 256, max_threads = 1'}`;
  }
  const last = Number.MAX_SAFE_INTEGER;
  const size = `toInt64(round(least(toFloat64(assumeNotNull(${FIGURES[sort]})), 9e15)))`;
  return `SELECT ${SUMMARY_COLUMNS}, if(isNull(${FIGURES[sort]}), toInt64(${last}), ${order === 'desc' ? '-' : ''}${size}) AS position
    FROM (SELECT *, duration_ms FROM sessions_by_time FINAL WHERE ${condition}) AS s ${sort === 'last_alarm' ? LAST_ALARMS : ''}
    WHERE ${isAfter('position')} ORDER BY position, session_id LIMIT {limit:UInt32}`;
}

/** Up to `limit` sessions after a key. A session's key is its `position` and its id. */
export async function listSummaries(
  warehouse: Warehouse,
  project: string,
  filters: SessionFilters,
  listing: Listing,
): Promise<(Summary & { readonly position: number })[]> {
  const { sql, params } = conditionOf(project, filters);
  const [after, id] = listing.after;
  const rows = await warehouse.query<SummaryRow & { position: number }>(listSql(sql, listing, filters), {
    ...params,
    after,
    id,
    limit: listing.limit,
  });
  const summaries = await summariesOf(warehouse, project, rows);
  return summaries.map((summary, at) => ({ ...summary, position: rows[at]?.position ?? 0 }));
}

export async function countSessions(warehouse: Warehouse, project: string, filters: SessionFilters) {
  const { sql, params } = conditionOf(project, filters);
  const [row] = await warehouse.query<{ total: number }>(
    `SELECT count() AS total FROM sessions_by_time FINAL WHERE ${sql}`,
    params,
  );
  return row?.total ?? 0;
}
