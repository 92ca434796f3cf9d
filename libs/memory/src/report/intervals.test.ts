import { deriveId } from '@trimtab/events';
import { expect, test } from 'vitest';
import { estimateDifference, estimateMean, estimateRate } from './intervals.ts';

/** Each session is a list of its turns' values. */
function sumsOf(sessions) {
  const pairs = sessions.map((values) => [values.length, values.reduce((a, b) => a + b, 0)]);
  const sum = (of) => pairs.reduce((total, [n, y]) => total + of(n, y), 0);
  const [n, y] = [sum((n) => n), sum((_, y) => y)];
  return {
    sessions: pairs.length,
    n,
    y,
    nn: sum((n) => n * n),
    ny: sum((n, y) => n * y),
    yy: sum((_, y) => y * y),
  };
}
const rate = (yes, all) => estimateRate(sumsOf(Array.from({ length: all }, (_, at) => [Number(at < yes)])));
const rounded = ({ interval }) => interval.map((value) => Number(value.toFixed(4)));

test("independent turns get Wilson's and Newcombe's intervals", () => {
  expect(rounded(rate(81, 263))).toEqual([0.2553, 0.3662]);
  expect(rounded(rate(0, 20))).toEqual([0, 0.1611]);
  expect(rounded(estimateDifference(rate(56, 70), rate(48, 80)))).toEqual([0.0524, 0.3339]);
});

test("a mean gets Student's interval, and none from one session", () => {
  expect(rounded(estimateMean(sumsOf([[2], [4], [4], [6]])))).toEqual([1.4015, 6.5985]);
  expect(estimateMean(sumsOf([[1, 2, 3]]))).toEqual({ value: 2, interval: null });
});

test.each([estimateRate, estimateMean])(
  '%o seldom finds an effect in noise, though turns come in runs',
  (estimate) => {
    let draws = 0;
    const random = () => Number.parseInt(deriveId(draws++).slice(0, 8), 16) / 2 ** 32;
    const session = () => {
      const chance = random() < 0.6 ? 0.95 : 0.1;
      return Array.from({ length: 1 + Math.floor(random() * 10) }, () => Number(random() < chance));
    };
    const cohort = () => estimate(sumsOf(Array.from({ length: 20 }, session)));
    const intervals = Array.from({ length: 500 }, () => estimateDifference(cohort(), cohort()).interval);
    expect(intervals.filter(([low, high]) => low > 0 || high < 0).length / 500).toBeLessThan(0.075);
  },
);
