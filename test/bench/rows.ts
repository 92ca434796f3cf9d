/** One line of the benchmark's table. */
export interface Row {
  readonly measure: string;
  readonly ours: string;
  readonly baseline: string;
  readonly result: string;
  readonly target: string;
  /** Left out for a line that only informs. */
  readonly met?: boolean;
}

export function percentile(values: readonly number[], share: number): number {
  return (
    values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ??
    Number.NaN
  );
}

export const median = (values: readonly number[]) => percentile(values, 0.5);

const rounded = (value: number) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export const perSecond = (rate: number) => `${rounded(rate)}/s`;
export const ms = (value: number) => `${rounded(value)} ms`;
export const megabytes = (bytes: number) => `${rounded(bytes / 1e6)} MB`;
export const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const percent = (share: number) => `${(share * 100).toFixed(share < 0.1 ? 1 : 0)}%`;

/** A line that compares two durations. */
export function slowdown(
  measure: string,
  oursMs: number,
  baselineMs: number,
  baseline: string,
  atMost: number,
): Row {
  const ratio = oursMs / baselineMs;
  return {
    measure,
    ours: ms(oursMs),
    baseline: `${baseline}: ${ms(baselineMs)}`,
    result: times(ratio),
    target: `≤ ${atMost}×`,
    met: ratio <= atMost,
  };
}

/** Lines that compare two sets of latencies, at p50 and p99. */
export function latencies(
  measure: string,
  ours: readonly number[],
  theirs: readonly number[],
  baseline: string,
  atMost: number,
): Row[] {
  return [50, 99].map((p) =>
    slowdown(`${measure}, p${p}`, percentile(ours, p / 100), percentile(theirs, p / 100), baseline, atMost),
  );
}

/** A line that compares two rates. */
export function shareRow(
  measure: string,
  ours: number,
  theirs: number,
  baseline: string,
  atLeast?: number,
): Row {
  return {
    measure,
    ours: perSecond(ours),
    baseline: `${baseline}: ${perSecond(theirs)}`,
    result: percent(ours / theirs),
    target: atLeast ? `≥ ${percent(atLeast)}` : '',
    ...(atLeast && { met: ours / theirs >= atLeast }),
  };
}

export function memoryRow(measure: string, bytes: number, limitBytes: number, baseline = ''): Row {
  return {
    measure,
    ours: megabytes(bytes),
    baseline,
    result: '',
    target: `< ${megabytes(limitBytes)}`,
    met: bytes < limitBytes,
  };
}

export const TABLE_HEAD =
  '| Measure | Trimtab | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|';

export function formatRow({ measure, ours, baseline, result, target, met }: Row): string {
  return `| ${[measure, ours, baseline, result, target, met === undefined ? '' : met ? 'yes' : '**no**'].join(' | ')} |`;
}
