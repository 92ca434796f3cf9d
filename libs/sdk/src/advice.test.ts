import { expect, test } from 'vitest';
import { capture } from './capture.fixture.ts';
import { Trimtab, withAdvice } from './index.ts';
import { SILENT } from './transport.ts';

const text = (type, value) => ({ type, text: value });

test.each([
  ['a prompt', { role: 'user', content: 'Go' }, { content: 'Go\n\nA' }],
  ['an empty result', { role: 'tool', content: null }, { content: 'A' }],
  [
    'a result in parts',
    { role: 'tool', content: [text('text', 'x')] },
    { content: [text('text', 'x'), text('text', 'A')] },
  ],
  [
    'a Responses prompt',
    { role: 'user', content: [text('input_text', 'x')] },
    { content: [text('input_text', 'x'), text('input_text', 'A')] },
  ],
  ['a Responses output', { type: 'function_call_output', output: [] }, { output: [text('input_text', 'A')] }],
])('withAdvice adds to %s, and changes no message that it was given', (_name, last, change) => {
  const messages = Object.freeze([Object.freeze(last)]);
  expect(withAdvice(messages, 'A')).toEqual([{ ...last, ...change }]);
  expect(withAdvice(messages, '')).toEqual(messages);
});

test('withAdvice leaves a reply that the model is to continue last, and adds a message where none can take it', () => {
  const [system, begun] = [
    { role: 'system', content: 'Be brief' },
    { role: 'assistant', content: 'SELECT' },
  ];
  expect(withAdvice([system, begun], 'A')).toEqual([system, { role: 'user', content: 'A' }, begun]);
});

test('of two callers at once, one is given the advice', async () => {
  const { session } = capture();
  for (let call = 0; call < 3; call++)
    session.toolInvoked({ name: 'find', params: { id: 1 }, output: 'none' });
  expect(await Promise.all([session.advice(), session.advice()])).toEqual([
    expect.stringContaining('### Stall'),
    '',
  ]);
});

test('a transport that knows no cursor gives its block whenever that changes', async () => {
  const blocks = ['one', 'one', '', 'one', 'two'];
  const transport = { open: () => ({ ...SILENT, context: async () => blocks.shift() }) };
  const session = new Trimtab({ transport }).session();
  const given = [];
  while (blocks.length > 0) given.push(await session.advice());
  expect(given).toEqual(['one', '', '', '', 'two']);
});
