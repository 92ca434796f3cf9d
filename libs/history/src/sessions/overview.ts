import type { Micros } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { conditionOf, groupNameSql, judgedSql, type SessionFilters } from './filters.ts';

// These read one row for each session, and no events.

export const MAX_GROUPS = 50;
/** The bucket of the runs of the period before. */
export const BEFORE = -1;

const IS_PRICED = 'unpriced_calls < llm_call_count';

/** Sums over runs. The squares give variances. */
const TERMS = {
  runs: '1',
  judged: "outcome != 'unknown'",
  successes: "outcome = 'success'",
  graded: "verdict != ''",
  alarmed: 'alarms > 0',
  alarms: 'alarms',
  priced: IS_PRICED,
  unpriced_calls: 'unpriced_calls',
  cost: 'cost_usd',
  cost_squares: 'cost_usd * cost_usd',
  calls: 'tool_call_count',
  call_squares: 'pow(tool_call_count, 2)',
} as const;

export type RunSums = Readonly<Record<keyof typeof TERMS, number>>;
const NAMES = Object.keys(TERMS) as (keyof RunSums)[];

const sumsFrom = (sumOf: (name: keyof RunSums, at: number) => number) =>
  Object.fromEntries(NAMES.map((name, at) => [name, sumOf(name, at)])) as RunSums;

export const addUpRuns = (parts: readonly RunSums[]) =>
  sumsFrom((name) => parts.reduce((total, part) => total + part[name], 0));

export interface RunGroup {
  /** `agent`, `model` or `label:NAME`, or empty for all the runs. */
  readonly key: string;
  /** Empty for the runs that have none. */
  readonly name: string;
  /** When its first run started, the period before included. */
  readonly first: Micros;
  /** How many groups of this key have runs in the period. */
  readonly group_count: number;
  /** By the number of steps from `origin`, or BEFORE. */
  readonly buckets: ReadonlyMap<number, RunSums>;
}

export interface Buckets {
  readonly since: Micros;
  readonly until: Micros;
  /** Where the period before begins. */
  readonly before: Micros;
  /** Where the first bucket begins, which is at `since` or earlier. */
  readonly origin: Micros;
  readonly step: Micros;
}

/** When the first and the last of these runs started. */
export async function spanOfRuns(warehouse: Warehouse, project: string, filters: SessionFilters) {
  const { sql, params } = conditionOf(project, filters);
  const [span] = await warehouse.query<{ first: Micros; last: Micros }>(
    `SELECT toUnixTimestamp64Micro(min(least(started_at, fromUnixTimestamp64Micro(-recency)))) AS first,
       toUnixTimestamp64Micro(max(started_at)) AS last
     FROM sessions_by_time FINAL WHERE ${sql} HAVING count() > 0`,
    params,
  );
  return span;
}

/** All the runs as one group, and for each key its groups with the most runs. */
export async function sumRuns(
  warehouse: Warehouse,
  project: string,
  filters: SessionFilters,
  keys: readonly string[],
  { since, until, before, origin, step }: Buckets,
): Promise<RunGroup[]> {
  const { sql, params } = conditionOf(project, { ...filters, since: before, until });
  const groups = [
    "('', '')",
    ...keys.map((_, at) => `({key${at}:String}, ${groupNameSql(`{key${at}:String}`)})`),
  ];
  const rows = await warehouse.query<Omit<RunGroup, 'buckets'> & { buckets: [number, number[]][] }>(
    `SELECT key, name, min(first_start) AS first, groupArray((bucket, sums)) AS buckets,
       countIf(sumIf(sums[1], bucket != ${BEFORE}) > 0) OVER (PARTITION BY key) AS group_count
     FROM (
       WITH toUnixTimestamp64Micro(started_at) AS start
       SELECT pair.1 AS key, pair.2 AS name, min(start) AS first_start,
         if(start < {from:Int64} OR recency > -{from:Int64}, ${BEFORE}, intDiv(start - {origin:Int64}, {step:Int64})) AS bucket,
         [${Object.values(TERMS).map((term) => `toFloat64(sum(${term}))`)}] AS sums
       FROM (${judgedSql(sql)}) ARRAY JOIN [${groups}] AS pair
       GROUP BY key, name, bucket
     ) GROUP BY key, name ORDER BY key, sumIf(sums[1], bucket != ${BEFORE}) DESC, first DESC, name LIMIT ${MAX_GROUPS} BY key`,
    { ...params, ...Object.fromEntries(keys.map((key, at) => [`key${at}`, key])), from: since, origin, step },
  );
  return rows.map(({ buckets, ...group }) => ({
    ...group,
    buckets: new Map(buckets.map(([bucket, sums]) => [bucket, sumsFrom((_, at) => sums[at] ?? 0)])),
  }));
}
