import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { baselineOf } from './baselines.ts';

const runs = (count, make) =>
  Array.from({ length: count }, (_, at) => ({
    tool_calls: at + 1,
    cost_usd: null,
    seconds: null,
    ...make?.(at + 1),
  }));

test('there is no baseline until fifty runs have gone well', () => {
  expect(baselineOf(runs(49))).toBeUndefined();
  expect(baselineOf(runs(50))).toEqual({ runs: 50, tool_calls: 49 });
});

test('each figure is what 98% stayed within, where enough runs have it', () => {
  expect(baselineOf(runs(500, (at) => ({ cost_usd: at / 100, seconds: at <= 49 ? at : null })))).toEqual({
    runs: 500,
    tool_calls: 490,
    cost_usd: 4.9,
  });
  expect(baselineOf(runs(50, () => ({ seconds: 0.2 }))).seconds).toBe(60);
});

const EVENTS = fileURLToPath(new URL('../../../../shared/corpus/events/', import.meta.url));

function runsOf(family) {
  const text = String(execFileSync('xz', ['-dc', `${EVENTS}${family}.jsonl.xz`], { maxBuffer: 2 ** 30 }));
  const starts = new Map(
    text
      .match(/^.*"session_started".*$/gm)
      .map(JSON.parse)
      .map((start) => [start.session_id, start]),
  );
  const rows = readFileSync(`${EVENTS}outcomes.csv`, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows
    .filter(([id]) => starts.has(id))
    .map(([id, , , success, calls]) => ({
      ...starts.get(id),
      good: success === '1',
      tool_calls: Number(calls),
      cost_usd: null,
      seconds: null,
    }));
}

/** Each run is judged by the good runs of other tasks. */
function score(all, peersOf) {
  const good = new Map(all.map((run) => [peersOf(run), []]));
  for (const run of all) if (run.good) good.get(peersOf(run)).push(run);
  const baselines = new Map();
  const judged = all.map((run) => {
    const key = `${peersOf(run)} ${run.task}`;
    const others = () => good.get(peersOf(run)).filter(({ task }) => task !== run.task);
    if (!baselines.has(key)) baselines.set(key, baselineOf(others().slice(-500)));
    const baseline = baselines.get(key);
    return { ...run, covered: baseline !== undefined, alarmed: run.tool_calls > baseline?.tool_calls };
  });
  const share = (some, flag) =>
    Math.round((1000 * some.filter((run) => run[flag]).length) / some.length) / 10;
  return {
    covered: share(judged, 'covered'),
    caught: share(
      judged.filter((run) => !run.good),
      'alarmed',
    ),
    falseAlarms: share(
      judged.filter((run) => run.good),
      'alarmed',
    ),
  };
}

describe.skipIf(!existsSync(EVENTS))('on the corpus, by calls alone', () => {
  test.each(['swe', 'tau', 'intercode'])('in %s, a baseline alarms at most 3 in 100 good runs', (family) => {
    const all = runsOf(family);
    const scores = { own: score(all, (run) => run.agent_id), pooled: score(all, () => 'all') };
    console.log(family, scores);
    for (const { falseAlarms } of Object.values(scores)) expect(falseAlarms).toBeLessThanOrEqual(3);
    expect(scores.pooled.covered).toBe(100);
  });
});
