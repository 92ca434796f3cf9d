import { describe, expect, test } from 'vitest';
import { at, call, modelCall, play, progress, started } from '../stories.ts';
import { resources } from './resources.ts';

const everyCall = (settings = {}) => ({
  observers: [{ observer: resources(settings), trigger: { on_every_call: true } }],
});
const byDefault = { observers: [{ observer: resources() }] };

function report(budget, events = [], options = {}) {
  const story = [started({ timestamp: at(0), budget }), ...events, call('ls', {}, '')];
  return play(story, { ...everyCall(), ...options }).assessments.at(-1);
}

test('renders time, tokens and calls in the specified words', () => {
  const { context } = play(
    [
      started({ timestamp: at(0), budget: { deadline: at(1800), max_tokens: 50_000, max_tool_calls: 100 } }),
      modelCall({ prompt_tokens: 34_000, completion_tokens: 1000, timestamp: at(1320) }),
      ...progress(47),
    ],
    everyCall(),
  );
  expect(context).toBe(
    [
      '## Trajectory Assessment',
      '_Generated after tool call #47_',
      '### Resources [caution]',
      'You have 8 minutes remaining before the deadline. You have used 35,000 of 50,000 tokens (70% of budget). 15,000 tokens remaining. You have made 47 of 100 allowed tool calls. 53 calls remaining.',
      '**Suggestions**:\n- Be mindful of remaining resources when planning next steps.',
    ].join('\n\n'),
  );
});

test.each([
  [0.5, '0 seconds'],
  [1, '1 second'],
  [59.9, '59 seconds'],
  [119, '1 minute'],
  [3599, '59 minutes'],
  [3600, '1.0 hours'],
  [4500, '1.2 hours'],
  [6300, '1.8 hours'],
  [86_399, '24.0 hours'],
  [108_000, '1.2 days'],
])('%d seconds read as %s', (seconds, words) => {
  expect(report({ deadline: at(seconds) }).summary).toBe(`You have ${words} remaining before the deadline.`);
});

test.each([
  [5, '0%', 'info'],
  [125, '12%', 'info'],
  [375, '38%', 'info'],
  [699, '70%', 'info'],
  [700, '70%', 'caution'],
  [900, '90%', 'warning'],
  [999, '100%', 'warning'],
])('%d of 1,000 tokens is %s and %s', (tokens_used, share, severity) => {
  expect(report({ max_tokens: 1000, tokens_used })).toMatchObject({
    severity,
    summary: expect.stringContaining(`(${share} of budget)`),
  });
});

test('a limit of 0 is exhausted', () => {
  expect(report({ deadline: at(0), max_tokens: 0, max_tool_calls: 0, max_cost_usd: 0 })).toMatchObject({
    severity: 'warning',
    summary:
      'You have reached the time deadline. You have exhausted your token budget. You have exhausted your tool call budget. You have exhausted your cost budget.',
  });
});

test('counts every call, and time spent before the budget was stated', () => {
  expect(report({ max_tool_calls: 5000 }, progress(1199)).summary).toBe(
    'You have made 1200 of 5000 allowed tool calls. 3800 calls remaining.',
  );
  expect(report({ deadline: at(60), elapsed_seconds: 600 }).severity).toBe('warning');
});

test('says nothing of a deadline in a session without times', () => {
  expect(play([started({ budget: { deadline: at(60) } }), ...progress(3)], everyCall()).told).toEqual([]);
});

test('suggestions can be left out', () => {
  expect(report({ max_tokens: 0 }, [], everyCall({ suggestions: false })).suggestions).toEqual([]);
});

describe('cost', () => {
  const price = ({ model }) => (model === 'known' ? 0.1 : undefined);
  const known = modelCall({ model: 'known' });
  test.each([
    [[], 'info', 'You have spent $0.00 of $1.00 (0% of budget). $1.00 remaining.'],
    [
      [known, modelCall({ model: 'known', cost_usd: 0.6 })],
      'caution',
      'You have spent $0.70 of $1.00 (70% of budget). $0.30 remaining.',
    ],
    [Array(10).fill(known), 'warning', 'You have exhausted your cost budget.'],
    [
      [modelCall({})],
      'info',
      'Your cost budget is $1.00. 1 model call is unpriced, so the amount spent is unknown.',
    ],
    [
      [known, modelCall({}), modelCall({})],
      'info',
      'You have spent at least $0.10 of $1.00 (10% of budget). 2 model calls are unpriced, so at most $0.90 remains.',
    ],
  ])('case %#', (events, severity, summary) => {
    expect(report({ max_cost_usd: 1 }, events, { price })).toMatchObject({ severity, summary });
  });
});

describe('by default', () => {
  test('a session without a budget hears nothing, unless Resources was asked for', () => {
    expect(play(progress(25)).told).toEqual([]);
    expect(play(progress(10), byDefault).assessments).toMatchObject([
      { summary: 'No resource constraints configured.' },
    ]);
  });

  test('each threshold is reported with the event that crosses it', () => {
    expect(play([started({ budget: { max_tool_calls: 20 } }), ...progress(21)], byDefault).told).toEqual([
      'Resources info at 10',
      'Resources caution at 14',
      'Resources warning at 18',
      'Resources warning at 20',
    ]);
  });

  test('a model call can cross one, and a larger budget takes the warning back', () => {
    const story = [
      started({ budget: { max_tokens: 100 } }),
      modelCall({ prompt_tokens: 95 }),
      { type: 'budget_updated', budget: { max_tokens: 1000 } },
    ];
    expect(play(story, byDefault).told).toEqual(['Resources warning at 0', 'Resources info at 0']);
  });
});
