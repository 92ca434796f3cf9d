import { describe, expect, test } from 'vitest';
import { read, story } from '../test/samples.ts';

async function readWarned(content) {
  const warnings = [];
  return { ...(await read(content, { onWarning: (warning) => warnings.push(warning) })), warnings };
}

const event = (type, fields) => ({ type, session_id: 's', ...fields });
const call = (fields) => event('tool_invoked', { name: 'bash', ...fields });

describe('a field of the wrong type', () => {
  test.for([
    [
      event('session_started', { task: 'Fix it', budget: { max_tokens: '5000', max_tool_calls: 9 } }),
      { task: 'Fix it', budget: { max_tool_calls: 9 } },
      /^budget.max_tokens must be a whole number .* not "5000"; it was left out$/,
    ],
    [event('session_started', { scope: ['a', 7] }), { scope: [] }, /^scope\[1\] .*; scope was left out$/],
    [event('session_started', { labels: { 'a.b': {}, c: 'd' } }), { labels: { c: 'd' } }, /^labels.a.b must/],
    [event('llm_called', { prompt_tokens: 5, completion_tokens: -1 }), { prompt_tokens: 5 }, /^completion_/],
    [call({ timestamp: 'noon' }), { name: 'bash' }, /^timestamp must be/],
    [call({ success: 'false' }), { success: false }, /; it was read as false$/],
    [call({ name: ['ls'] }), { name: 'unknown' }, /^name must be a string/],
    [call({ session_id: 42 }), { session_id: '42' }, /; it was read as "42"$/],
  ])('costs only itself: %j', async ([record, kept, reason]) => {
    const { events, skips, warnings } = await readWarned([call(), record]);
    expect([events[1], skips, warnings]).toMatchObject([kept, [], [{ line: 2 }]]);
    expect(warnings[0].reason).toMatch(reason);
  });

  test('never moves an event to another project', async () => {
    const { events, skips } = await read([call({ project: ['shop'] })]);
    expect([events, skips]).toEqual([[], [{ line: 1, reason: 'project must be a string, not a list' }]]);
  });

  test('leaves the other events the ids that they had when its event was skipped', async () => {
    const bad = call({ duration_ms: 'long' });
    const ids = async (records) => (await read(records)).events.map(({ event_id }) => event_id);
    const [first, bad1, bad2, last] = await ids([call(), bad, bad, call()]);
    expect([first, last]).toEqual(await ids([call(), call()]));
    expect(bad1).not.toBe(bad2);
  });
});

describe('hidden content', () => {
  const HIDDEN = '__REDACTED__';

  test('is left out, and its call is marked', async () => {
    const { events } = await read([
      { role: 'user', content: HIDDEN },
      {
        role: 'assistant',
        content: HIDDEN,
        tool_calls: [{ id: 'a', function: { name: 'f', arguments: HIDDEN } }],
      },
      { role: 'tool', tool_call_id: 'a', content: [{ type: 'text', text: HIDDEN }] },
    ]);
    expect(story(events)).toEqual(['- session_started', '- message user:', '1 tool_invoked f undefined =']);
    expect(events[2].content_hidden).toBe(true);
  });

  test('keeps what was shown beside it, and the word inside other text', async () => {
    const params = { password: HIDDEN, user: 'root' };
    const { events } = await read([call({ params, output: 'ok' }), call({ output: `key=${HIDDEN}` })]);
    expect(events.map((e) => [e.params, e.attributes, e.output, e.content_hidden])).toEqual([
      [undefined, { user: 'root' }, 'ok', true],
      [undefined, undefined, `key=${HIDDEN}`, undefined],
    ]);
  });
});

test.for([
  [[call()], []],
  [[event('llm_called')], []],
  [[event('session_started')], ['read as Trimtab events, the file yields no calls']],
  [
    [event('llm_called', { stop_reason: 'tool_use' })],
    ['read as Trimtab events, the file yields no tool calls, though the model asked for some'],
  ],
])('a file is doubted only when calls are missing: %j', async ([records, reasons]) => {
  expect((await readWarned(records)).warnings.map(({ reason }) => reason)).toEqual(reasons);
});
