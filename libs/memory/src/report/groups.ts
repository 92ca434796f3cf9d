import type { Warehouse } from '@trimtab/warehouse';
import { OUTCOMES, type Outcome } from '../trajectory.ts';
import {
  type Difference,
  differenceOf,
  type Estimate,
  estimateMean,
  estimateRate,
  type Sums,
} from './intervals.ts';
import { IN_PERIOD, type Period } from './period.ts';

export const GROUP_KEY = /^(?:agent|model|week|label:.{1,64})$/s;
const MAX_GROUPS = 60;

export const RUN_MEASURES = ['success_rate', 'cost_per_success', 'avg_tool_calls', 'alarm_rate'] as const;
export type RunMeasure = (typeof RUN_MEASURES)[number];

const KNOWN = "outcome != 'unknown'";
const SUCCESS = "outcome = 'success'";

/** Each is the sum of `y` over the sum of `n`, among some runs. `better` is the sign of a change for the better. */
const MEASURES = {
  success_rate: { among: KNOWN, y: SUCCESS, n: '1', estimate: estimateRate, better: 1 },
  cost_per_success: {
    among: KNOWN,
    y: 'ifNull(s.cost_usd, 0)',
    n: SUCCESS,
    estimate: estimateMean,
    better: -1,
  },
  avg_tool_calls: { among: '1', y: 'tool_call_count', n: '1', estimate: estimateMean, better: -1 },
  alarm_rate: { among: '1', y: 'alarm_count > 0', n: '1', estimate: estimateRate, better: -1 },
} as const;

interface Counts extends Record<Outcome, number> {
  readonly sessions: number;
  readonly graded: number;
  readonly cost_usd: number | null;
  readonly unpriced_calls: number;
  readonly tool_calls: number;
  readonly alarms: number;
  readonly alarmed_sessions: number;
}

export type RunFigures = Counts & Record<RunMeasure, Estimate | null>;

export interface Group extends RunFigures {
  readonly name: string | null;
  readonly change: {
    readonly against: string;
    readonly differences: Record<RunMeasure, Difference>;
    readonly worse: RunMeasure[];
  } | null;
}

export interface Grouping {
  readonly key: string;
  readonly groups: Group[];
  readonly omitted_groups: number;
}

interface Row extends Counts, Record<RunMeasure, Sums> {
  readonly name: string | null;
  readonly first_ms: number;
  readonly group_count: number;
}

function sumsSql(measure: RunMeasure): string {
  const { among, ...terms } = MEASURES[measure];
  const [n, y] = [`toFloat64(${terms.n})`, `toFloat64(${terms.y})`];
  const sums = { sessions: 'toFloat64(1)', n, y, nn: `${n} * ${n}`, ny: `${n} * ${y}`, yy: `${y} * ${y}` };
  return `map(${Object.entries(sums).map(([name, term]) => `'${name}', sumIf(${term}, ${among})`)}) AS ${measure}`;
}

const FIGURES = `count() AS sessions, countIf(verdict IS NOT NULL) AS graded,
  ${OUTCOMES.map((outcome) => `countIf(outcome = '${outcome}') AS ${outcome}`)},
  if(sum(s.unpriced_calls) = sum(llm_call_count), NULL, round(sum(s.cost_usd), 9)) AS cost_usd,
  sum(s.unpriced_calls) AS unpriced_calls, sum(tool_call_count) AS tool_calls, sum(alarm_count) AS alarms,
  countIf(alarm_count > 0) AS alarmed_sessions, ${RUN_MEASURES.map(sumsSql)}`;

const NAMES: Readonly<Record<string, string>> = {
  agent: 'agent_id',
  model: 'model',
  week: 'toString(toMonday(last_event_at))',
  label: "nullIf(labels[{label:String}], '')",
};

const byMeasure = <T>(make: (measure: RunMeasure) => T) =>
  Object.fromEntries(RUN_MEASURES.map((measure) => [measure, make(measure)])) as Record<RunMeasure, T>;

/** Where no call has a price, nothing is known of cost. */
const sumsOf = (row: Row, measure: RunMeasure): Sums =>
  measure === 'cost_per_success' && row.cost_usd === null ? { ...row[measure], n: 0 } : row[measure];

function figuresOf(row: Row): RunFigures {
  const { first_ms: _first, group_count: _groups, ...counts } = row;
  const estimates = byMeasure((measure) =>
    sumsOf(row, measure).n > 0 ? MEASURES[measure].estimate(row[measure]) : null,
  );
  return { ...counts, ...estimates };
}

function changeOf(row: Row, before: Row | undefined): Group['change'] {
  if (row.name === null || !before?.name) return null;
  const differences = byMeasure((measure) =>
    differenceOf(sumsOf(row, measure), sumsOf(before, measure), MEASURES[measure].estimate),
  );
  const isWorse = (measure: RunMeasure) =>
    differences[measure].clear && Math.sign(differences[measure].value ?? 0) !== MEASURES[measure].better;
  return { against: before.name, differences, worse: RUN_MEASURES.filter(isWorse) };
}

/** Dates and version numbers go by their names, and other groups by when each first ran. */
function inSequence(rows: readonly Row[]): Row[] {
  const named = rows.filter(({ name }) => name !== null);
  const areNumbered = named.every(({ name }) => /^v?\d+(?:[.-]\d+)*$/i.test(name ?? ''));
  const byName = (a: Row, b: Row) => (a.name ?? '').localeCompare(b.name ?? '', 'en', { numeric: true });
  named.sort((a, b) => (areNumbered ? 0 : a.first_ms - b.first_ms) || byName(a, b));
  return [...named, ...rows.filter(({ name }) => name === null)];
}

export async function countRuns(warehouse: Warehouse, period: Period): Promise<RunFigures> {
  const [row] = await warehouse.query<Row>(`SELECT ${FIGURES} FROM sessions AS s WHERE ${IN_PERIOD}`, period);
  return figuresOf(row as Row);
}

/** `key` fits GROUP_KEY. Each group but an agent is compared with the one before it. */
export async function groupRuns(warehouse: Warehouse, period: Period, key: string): Promise<Grouping> {
  const [kind = ''] = key.split(':');
  const rows = await warehouse.query<Row>(
    `SELECT ${NAMES[kind]} AS name, toUnixTimestamp64Milli(min(started_at)) AS first_ms, count() OVER () AS group_count,
       ${FIGURES}
     FROM sessions AS s WHERE ${IN_PERIOD}
     GROUP BY name ORDER BY ${kind === 'week' ? 'name' : 'sessions'} DESC, name LIMIT ${MAX_GROUPS}`,
    { ...period, label: key.slice(kind.length + 1) },
  );
  const ordered = kind === 'agent' ? rows : inSequence(rows);
  return {
    key,
    omitted_groups: (rows[0]?.group_count ?? 0) - rows.length,
    groups: ordered.map((row, at) => ({
      ...figuresOf(row),
      name: row.name,
      change: kind === 'agent' ? null : changeOf(row, ordered[at - 1]),
    })),
  };
}
