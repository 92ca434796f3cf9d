import { expect, test } from 'vitest';
import { withContext } from './with-context.ts';

const ask = { role: 'user', content: 'Fix it' };
const block = { role: 'user', content: 'BLOCK' };
const openAi = [
  { role: 'system', content: 'Be brief' },
  ask,
  { role: 'assistant', content: null, tool_calls: [{ id: 'c', type: 'function' }] },
  { role: 'tool', tool_call_id: 'c', content: 'no' },
];
const responses = [
  ask,
  { type: 'function_call', call_id: 'c' },
  { type: 'function_call_output', call_id: 'c' },
];
const use = { role: 'assistant', content: [{ type: 'tool_use', id: 'c' }] };
const result = { type: 'tool_result', tool_use_id: 'c', cache_control: { type: 'ephemeral' } };
const prefill = { role: 'assistant', content: '{' };

test.each([
  ['OpenAI chat', openAi, [...openAi, block]],
  ['OpenAI responses', responses, [...responses, block]],
  [
    'Anthropic tool results',
    [ask, use, { role: 'user', content: [result] }],
    [ask, use, { role: 'user', content: [result, { type: 'text', text: 'BLOCK' }] }],
  ],
  ['a prefilled reply', [ask, prefill], [ask, block, prefill]],
  ['an empty list', [], [block]],
])('%s: the block comes last and the history is untouched', (_, messages, expected) => {
  const before = structuredClone(messages);
  expect(withContext(messages, 'BLOCK')).toEqual(expected);
  expect(withContext(messages, '')).toEqual(before);
  expect(messages).toEqual(before);
});
