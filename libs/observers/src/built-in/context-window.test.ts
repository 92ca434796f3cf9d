import { expect, test } from 'vitest';
import { modelCall, play, progress } from '../stories.ts';

const prompt = (prompt_tokens, fields = {}) =>
  modelCall({ prompt_tokens, context_budget: 10_000, ...fields });

test('speaks as the window fills, once for each level, without waiting for a tool call', () => {
  const { assessments } = play([7900, 8125, 7800, 8500, 9500, 9900].map((tokens) => prompt(tokens)));
  expect(assessments.map(({ severity, summary }) => [severity, summary])).toEqual([
    ['caution', 'The context window is 81.2% full.'],
    ['warning', 'The context window is 95.0% full.'],
  ]);
});

test('reports truncation once, with or without a budget', () => {
  const cut = prompt(9000, { context_truncated: true });
  expect(play([...progress(2), cut, cut]).assessments).toMatchObject([
    {
      severity: 'warning',
      observations: [
        {
          category: 'truncation',
          description: 'The prompt after call #2 held 9,000 of 10,000 tokens (90.0%).',
        },
      ],
    },
  ]);
  expect(play([modelCall({ prompt_tokens: 5, context_truncated: true })]).told).toEqual([
    'ContextWindow warning at 0',
  ]);
});

test.each([
  ['a smaller prompt', prompt(3000)],
  ['a compaction', { type: 'memory_compacted' }],
])('leaves the context after %s', (_name, event) => {
  expect(play([prompt(9000), event])).toMatchObject({ told: ['ContextWindow caution at 0'], context: '' });
});

test('passes over calls without a budget, and those that the agent’s code makes', () => {
  expect(
    play([
      modelCall({ prompt_tokens: 1e6 }),
      prompt(1, { context_budget: 0 }),
      prompt(9999, { sub_call: true }),
    ]).told,
  ).toEqual([]);
});
