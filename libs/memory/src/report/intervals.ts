// 95% intervals. The turns of one session resemble each other, so a session is the unit of evidence.

/** A measure summed by session: `y` is a session's total and `n` the number of values in it. */
export interface Sums {
  readonly sessions: number;
  readonly n: number;
  readonly y: number;
  readonly nn: number;
  readonly ny: number;
  readonly yy: number;
}

export interface Estimate {
  readonly value: number;
  /** Null when there is too little to tell. */
  readonly interval: [low: number, high: number] | null;
}

const Z = 1.959964;
const T_UP_TO_5 = [12.7062, 4.30265, 3.18245, 2.77645, 2.57058];

/** Student's t at 97.5%: from a table, then by the Cornish-Fisher expansion. */
function tQuantile(freedom: number): number {
  return (
    T_UP_TO_5[freedom - 1] ??
    Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2)
  );
}

/** The cluster-robust variance of y / n, without its small-sample factor. */
function varianceOf({ n, y, nn, ny, yy }: Sums): number {
  const mean = y / n;
  return Math.max(0, yy - 2 * mean * ny + mean ** 2 * nn) / n ** 2;
}

/** The mean of values that are never negative. */
export function estimateMean(sums: Sums): Estimate {
  const { sessions, n, y } = sums;
  const value = n > 0 ? y / n : 0;
  if (sessions < 2) return { value, interval: null };
  const margin = tQuantile(sessions - 1) * Math.sqrt((varianceOf(sums) * sessions) / (sessions - 1));
  return { value, interval: [Math.max(0, value - margin), value + margin] };
}

/** Wilson's interval, on the number of independent turns that would have given the same variance. */
export function estimateRate(sums: Sums): Estimate {
  const { sessions, n, y } = sums;
  if (n === 0) return { value: 0, interval: null };
  const value = y / n;
  const variance = varianceOf(sums);
  const implied = variance > 1e-12 ? (value * (1 - value)) / variance : sessions;
  // A few sessions say little about their own variance.
  const trust = sessions < 2 ? 0 : (Z / tQuantile(sessions - 1)) ** 2;
  const size = Math.min(n, Math.max(Math.min(sessions, implied), implied * trust));
  const centre = value + Z ** 2 / (2 * size);
  const margin = Z * Math.sqrt((value * (1 - value)) / size + Z ** 2 / (4 * size ** 2));
  const scale = 1 + Z ** 2 / size;
  return {
    value,
    interval: [Math.max(0, (centre - margin) / scale), Math.min(1, (centre + margin) / scale)],
  };
}

/** `a` minus `b`, with their intervals combined by Newcombe's method. */
export function estimateDifference(a: Estimate, b: Estimate): Estimate {
  const value = a.value - b.value;
  if (!a.interval || !b.interval) return { value, interval: null };
  const below = Math.hypot(a.value - a.interval[0], b.interval[1] - b.value);
  const above = Math.hypot(a.interval[1] - a.value, b.value - b.interval[0]);
  return { value, interval: [value - below, value + above] };
}

/** With fewer sessions on either side, an interval can be narrow by luck, and no difference is called clear. */
export const MIN_SESSIONS = 10;

export interface Difference {
  /** Null when a side has nothing to measure. */
  readonly value: number | null;
  readonly interval: Estimate['interval'];
  /** The interval leaves out zero, and both sides have enough sessions. */
  readonly clear: boolean;
}

export function differenceOf(a: Sums, b: Sums, estimate: (sums: Sums) => Estimate): Difference {
  if (a.n === 0 || b.n === 0) return { value: null, interval: null, clear: false };
  const { value, interval } = estimateDifference(estimate(a), estimate(b));
  const enough = Math.min(a.sessions, b.sessions) >= MIN_SESSIONS;
  return { value, interval, clear: enough && interval !== null && (interval[0] > 0 || interval[1] < 0) };
}
