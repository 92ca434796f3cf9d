import { describe, expect, test } from 'vitest';
import { chatSpan, read, request, span } from '../test/samples.ts';
import { anthropicSubCalls, anthropicUsage, chatUsage } from './usage.ts';

const pass = (type, input_tokens, output_tokens, model = undefined) => ({
  type,
  input_tokens,
  output_tokens,
  model,
});
const counts = ({ model, prompt_tokens, completion_tokens }) => [model, prompt_tokens, completion_tokens];

describe("Anthropic's iterations", () => {
  const advised = [pass('message', 10, 1), pass('advisor_message', 800, 40, 'opus'), pass('message', 20, 2)];

  test.each([30, 10])(
    "count an advisor apart, whether the top level's input is the sum or the first: %i",
    (input) => {
      const usage = { input_tokens: input, output_tokens: 3, iterations: advised };
      expect([anthropicUsage(usage), ...anthropicSubCalls(usage)].map(counts)).toEqual([
        [undefined, 30, 3],
        ['opus', 800, 40],
      ]);
    },
  );

  test.each([
    ['ai.response.providerMetadata', (usage) => ({ anthropic: { usage } })],
    ['output.value', (usage) => ({ usage })],
  ])('count the same in a span that has them in %s', async (name, wrap) => {
    const figures = JSON.stringify(wrap({ input_tokens: 30, output_tokens: 3, iterations: advised }));
    const { events } = await read([request(span(1, 0, [0, 1], { ...chatSpan(30, 3), [name]: figures }))]);
    expect(events.filter(({ type }) => type === 'llm_called').map(counts)).toEqual([
      [undefined, 30, 3],
      ['opus', 800, 40],
    ]);
  });

  test('bill a model that declined only if it wrote', () => {
    const iterations = [
      pass('message', 10, 0, 'a'),
      pass('message', 11, 5, 'b'),
      pass('fallback_message', 12, 7, 'c'),
    ];
    const usage = { input_tokens: 12, output_tokens: 7, iterations };
    expect([anthropicUsage(usage), ...anthropicSubCalls(usage)].map(counts)).toEqual([
      [undefined, 12, 7],
      ['b', 11, 5],
    ]);
  });
});

test.each([
  ['thinking in the total alone', { total_tokens: 615 }, [100, 515, 500]],
  [
    'reasoning beside the completion',
    { total_tokens: 125, completion_tokens_details: { reasoning_tokens: 10 } },
    [100, 25, 10],
  ],
  [
    'reasoning inside the completion',
    { total_tokens: 115, completion_tokens_details: { reasoning_tokens: 10 } },
    [100, 15, 10],
  ],
  [
    'cache reads beside the prompt',
    { total_tokens: 175, prompt_tokens_details: { cached_tokens: 60 } },
    [160, 15, undefined],
  ],
])('a chat completion with %s', (_, fields, expected) => {
  const usage = chatUsage({ prompt_tokens: 100, completion_tokens: 15, ...fields });
  expect([usage.prompt_tokens, usage.completion_tokens, usage.reasoning_tokens]).toEqual(expected);
});
