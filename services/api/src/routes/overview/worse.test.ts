import { addUpRuns } from '@trimtab/history';
import { expect, test } from 'vitest';
import { findWorse } from './worse.ts';

const NONE = addUpRuns([]);
const runs = (count, successes) => ({ ...NONE, runs: count, judged: count, successes });
const group = (key, name, before, now, first = 0) => ({ key, name, first, before, now });
const found = (...groups) =>
  findWorse(groups).worse.map(({ name, measure, against }) => [name, measure, against]);

test('a clear fall is listed, and a rise, a small fall and a fall among few runs are not', () => {
  expect(
    found(
      group('agent', 'fell', runs(100, 90), runs(100, 60)),
      group('agent', 'rose', runs(100, 60), runs(100, 90)),
      group('agent', 'slight', runs(1e6, 900_000), runs(1e6, 890_000)),
      group('agent', 'few', runs(9, 9), runs(9, 0)),
    ),
  ).toEqual([['fell', 'success_rate', null]]);
});

test('a change is not listed again for a nameless group with the same figures', () => {
  const fell = (key, name) => group(key, name, runs(100, 90), runs(100, 60));
  expect(found(fell('label:version', ''), fell('agent', 'coder'))).toEqual([['coder', 'success_rate', null]]);
  expect(found(fell('label:version', ''))).toEqual([[null, 'success_rate', null]]);
});

test('a cost that rose is listed, even where no run differs from the next', () => {
  const costing = (each) => ({
    ...runs(20, 20),
    priced: 20,
    cost: 20 * each,
    cost_squares: 20 * each * each,
  });
  expect(found(group('agent', 'dear', costing(1), costing(2)))).toEqual([['dear', 'cost_per_run', null]]);
});

test('a new version is set against the one before it by number, and one user is not set against another', () => {
  const pair = (key) => [group(key, '1.10', NONE, runs(50, 10), 1), group(key, '1.9', NONE, runs(50, 45), 2)];
  expect(found(...pair('label:version'))).toEqual([['1.10', 'success_rate', '1.9']]);
  expect(found(...pair('label:user'))).toEqual([]);
});

test('of fleets of 30 agents in which nothing changed, under 5% are told that something did', () => {
  const [FLEETS, AGENTS, RUNS] = [100, 30, 30];
  let seed = 1;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  const period = () =>
    addUpRuns(
      Array.from({ length: RUNS }, () => {
        const cost = Math.exp(4 * random());
        const outcome = { successes: Number(random() < 0.7), alarmed: Number(random() < 0.2) };
        return { ...runs(1, 0), ...outcome, priced: 1, cost, cost_squares: cost * cost };
      }),
    );
  const fleet = () => Array.from({ length: AGENTS }, (_, at) => group('agent', `a${at}`, period(), period()));
  const alarmed = Array.from({ length: FLEETS }, () => findWorse(fleet())).filter(
    ({ worse }) => worse.length > 0,
  );
  expect(alarmed.length / FLEETS).toBeLessThan(0.05);
});
