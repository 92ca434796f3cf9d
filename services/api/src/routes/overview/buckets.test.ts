import { formatTime, parseTime } from '@trimtab/events';
import { expect, test } from 'vitest';
import { boundsOf, bucketsOf, MINUTE } from './buckets.ts';

test.for([
  ['an hour', '2026-01-05T10:01:00Z', '2026-01-05T11:01:00Z', 0, '2026-01-05T10:02:00.000Z'],
  ['a day in India', '2026-01-05T10:01:00Z', '2026-01-06T10:01:00Z', 330, '2026-01-05T10:30:00.000Z'],
  ['a month in New York', '2026-01-05T10:01:00Z', '2026-02-05T10:01:00Z', -300, '2026-01-06T05:00:00.000Z'],
  [
    'half a year, from a Wednesday',
    '2026-01-07T10:01:00Z',
    '2026-07-07T00:00:00Z',
    0,
    '2026-01-12T00:00:00.000Z',
  ],
])('the buckets of %s are the period exactly, and change at round times', ([, from, to, offset, second]) => {
  const [since, until] = [parseTime(from), parseTime(to)];
  const bounds = boundsOf(bucketsOf(since, until, offset * MINUTE));
  expect(formatTime(bounds[1][0])).toBe(second);
  expect([since, ...bounds.map(([, end]) => end)]).toEqual([...bounds.map(([start]) => start), until]);
  expect(bounds.length).toBeLessThan(50);
});
