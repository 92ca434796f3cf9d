import type { Params, Warehouse } from '@trimtab/warehouse';
import {
  type Difference,
  differenceOf,
  type Estimate,
  estimateMean,
  estimateRate,
  type Sums,
} from './intervals.ts';

export const MEASURES = ['completion_rate', 'avg_iterations', 'avg_tool_errors', 'avg_duration_ms'] as const;
export type Measure = (typeof MEASURES)[number];

export interface Cohort extends Record<Measure, number> {
  readonly label: string;
  readonly sessions: number;
  readonly turns: number;
  readonly completed: number;
  readonly intervals: Record<Measure, Estimate['interval']>;
}

export interface Comparison {
  readonly cohorts: [Cohort, Cohort];
  /** The first cohort minus the second. */
  readonly differences: Record<Measure, Difference>;
}

const COLUMNS: Readonly<Record<Measure, string>> = {
  completion_rate: 'completed',
  avg_iterations: 'iterations',
  avg_tool_errors: 'tool_error_count',
  avg_duration_ms: 'duration_ms',
};

const NOTHING: Sums = { sessions: 0, n: 0, y: 0, nn: 0, ny: 0, yy: 0 };

const byMeasure = <T>(make: (measure: Measure) => T) =>
  Object.fromEntries(MEASURES.map((measure) => [measure, make(measure)])) as Record<Measure, T>;

/**
 * Compares two cohorts. `units` is a query with a row for each turn: its `session_id`, whether it was
 * `treated`, and the values in COLUMNS, which are NULL where they are not known.
 */
export async function compare(
  warehouse: Warehouse,
  labels: readonly [treated: string, untreated: string],
  units: string,
  params: Params,
): Promise<Comparison> {
  const values = MEASURES.map((measure) => `('${measure}', CAST(${COLUMNS[measure]}, 'Nullable(Float64)'))`);
  const rows = await warehouse.query<Sums & { is_treated: boolean; measure: Measure }>(
    `SELECT is_treated, measure, count() AS sessions, sum(size) AS n, sum(total) AS y,
       sum(size * size) AS nn, sum(size * total) AS ny, sum(total * total) AS yy
     FROM (
       SELECT toBool(treated) AS is_treated, pair.1 AS measure, count() AS size, sum(pair.2) AS total
       FROM (${units}) ARRAY JOIN [${values.join(', ')}] AS pair
       WHERE pair.2 IS NOT NULL GROUP BY session_id, is_treated, measure
     ) GROUP BY is_treated, measure`,
    params,
  );
  const sumsOf = (treated: boolean, measure: Measure) =>
    rows.find((row) => row.is_treated === treated && row.measure === measure) ?? NOTHING;
  const estimatorOf = (measure: Measure) => (measure === 'completion_rate' ? estimateRate : estimateMean);
  const estimate = (treated: boolean, measure: Measure) => estimatorOf(measure)(sumsOf(treated, measure));

  function cohort(label: string, treated: boolean): Cohort {
    const { sessions, n, y } = sumsOf(treated, 'completion_rate');
    return {
      label,
      sessions,
      turns: n,
      completed: y,
      ...byMeasure((measure) => estimate(treated, measure).value),
      intervals: byMeasure((measure) => estimate(treated, measure).interval),
    };
  }

  return {
    cohorts: [cohort(labels[0], true), cohort(labels[1], false)],
    differences: byMeasure((measure) =>
      differenceOf(sumsOf(true, measure), sumsOf(false, measure), estimatorOf(measure)),
    ),
  };
}
