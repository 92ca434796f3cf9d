import { expect, test } from 'vitest';
import { at, modelCall, play, progress, started, times } from '../stories.ts';
import { pace } from './pace.ts';

const only = { observers: [{ observer: pace() }] };
const run = (budget, count, model, timed = () => ({})) =>
  play(
    [
      started({ budget, ...timed(0) }),
      ...times(count, (i) => [modelCall(model(i)), { ...progress(1, i)[0], ...timed(i + 1) }]),
    ],
    only,
  );
const steady = () => ({ prompt_tokens: 1000 });

test('says when the tokens will end, once as they near it and once at the last', () => {
  const { told, assessments } = run({ max_tokens: 30_000 }, 29, steady);
  expect(told).toEqual(['Pace caution at 20', 'Pace warning at 27']);
  expect(assessments[0]).toMatchObject({
    summary: 'At the recent rate, the token budget lasts until about call #30 (10 more calls after #20).',
    observations: [{ description: 'Calls #16 to #20 took on average: 1,000 tokens.' }],
  });
});

test('follows the recent rate, not the average', () => {
  const { told } = run({ max_tokens: 200_000 }, 110, (i) => ({ prompt_tokens: i < 100 ? 100 : 12_000 }));
  expect(told[0]).toBe('Pace caution at 106');
});

test('says early that tokens will not last as long as the calls allowed', () => {
  const { told, assessments } = run({ max_tokens: 50_000, max_tool_calls: 100 }, 30, steady);
  expect(told).toEqual(['Pace info at 10', 'Pace caution at 25']);
  expect(assessments[0].summary).toContain(
    'until about call #50 (40 more calls after #10). The call limit is 100.',
  );
});

test('projects time, and calls against the deadline', () => {
  const everyMinute = (i) => ({ timestamp: at(i * 60) });
  expect(run({ deadline: at(900) }, 5, steady, everyMinute).context).toContain(
    'the time lasts until about call #15',
  );
  expect(run({ deadline: at(6000), max_tool_calls: 20 }, 5, steady, everyMinute).context).toContain(
    'the tool call budget lasts until about call #20 (16 more calls after #4). That is 1.3 hours before the deadline.',
  );
});

test('projects cost, and says what it leaves out', () => {
  const { assessments } = run({ max_cost_usd: 1 }, 4, (i) => (i === 0 ? {} : { cost_usd: 0.15 }));
  expect(assessments[0].summary).toBe(
    'At the recent rate, the cost budget lasts until about call #10 (7 more calls after #3). The cost leaves out 1 unpriced model call.',
  );
});

test.each([
  ['no budget', undefined, undefined],
  ['an ample budget', { max_tokens: 1e6, max_tool_calls: 100 }, undefined],
  ['only a call limit', { max_tool_calls: 22 }, undefined],
  ['only unpriced calls', { max_cost_usd: 0.01 }, undefined],
  ['a deadline without times', { deadline: at(1) }, undefined],
  ['one time for every event', { deadline: at(1) }, () => ({ timestamp: at(0) })],
])('is quiet with %s', (_name, budget, timed) => {
  expect(run(budget, 20, steady, timed).told).toEqual([]);
});

test('tokens declared spent at the start do not count towards the rate', () => {
  const story = [
    started({ budget: { max_tokens: 90_000 } }),
    { type: 'budget_updated', budget: { tokens_used: 60_000 } },
  ];
  expect(play([...story, ...times(5, (i) => [modelCall(steady()), ...progress(1, i)])], only).told).toEqual(
    [],
  );
});

test('withdraws the forecast when the budget is raised', () => {
  const story = [
    started({ budget: { max_tokens: 9000 } }),
    ...times(4, (i) => [modelCall(steady()), ...progress(1, i)]),
  ];
  expect(play(story, only).context).toContain('Pace');
  expect(play([...story, { type: 'budget_updated', budget: { max_tokens: 1e6 } }], only).context).toBe('');
});
