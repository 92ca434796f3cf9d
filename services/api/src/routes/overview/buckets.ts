import type { Micros } from '@trimtab/events';
import type { Buckets } from '@trimtab/history';

export const MINUTE = 60e6;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;
const MAX_BUCKETS = 48;
const STEPS = [MINUTE, 2 * MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 3 * HOUR, 6 * HOUR, DAY];
/** The Monday before 1970 began. */
const MONDAY = -3 * DAY;

/** Steps that begin on the reader's own round hours, midnights or Mondays. `offset` is their lead on UTC. */
export function bucketsOf(since: Micros, until: Micros, offset: Micros): Buckets {
  const length = until - since;
  const least = length / MAX_BUCKETS;
  const step = STEPS.find((size) => size >= least) ?? Math.ceil(least / WEEK) * WEEK;
  const origin = since - ((since + offset - MONDAY) % step);
  return { since, until, before: Math.max(0, since - length), origin, step };
}

/** The first and the last may be short, so that together they are the period exactly. */
export function boundsOf({ since, until, origin, step }: Buckets): [Micros, Micros][] {
  return Array.from({ length: Math.ceil((until - origin) / step) }, (_, at) => [
    Math.max(since, origin + at * step),
    Math.min(until, origin + (at + 1) * step),
  ]);
}
