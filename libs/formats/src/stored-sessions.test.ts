import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { read } from '../test/samples.ts';
import { readEvents } from './read-events.ts';

const line = (uuid, type, message, more = {}) => ({ sessionId: 's', uuid, type, message, ...more });
const reply = (id, stop_reason, content) =>
  line(id, 'assistant', { id, stop_reason, content, usage: { input_tokens: 5 } });
const callAndResult = (id) => [
  reply(id, 'tool_use', [
    { type: 'text', text: 'Looking' },
    { type: 'tool_use', id: 'call_0', name: 'Bash', input: {} },
  ]),
  line(`result-${id}`, 'user', { content: [{ tool_use_id: 'call_0', content: 'ok' }] }, { promptId: 'p' }),
];
const CLAUDE_CODE = [
  line('u', 'user', { content: 'Go' }, { promptId: 'p' }),
  ...callAndResult('m1'),
  ...callAndResult('m2'),
  reply('m3', 'end_turn', [{ type: 'text', text: 'Done' }]),
];
const CODEX = [
  ['session_meta', { id: 's' }],
  ['event_msg', { type: 'task_started', turn_id: 'p' }],
  ['response_item', { type: 'message', role: 'user', content: [{ type: 'input_text', text: 'Go' }] }],
  ['response_item', { type: 'function_call', call_id: 'c', name: 'shell', arguments: '{}' }],
  ['response_item', { type: 'function_call_output', call_id: 'c', output: 'ok' }],
  ['event_msg', { type: 'token_count', info: { total_token_usage: { input_tokens: 5 } } }],
  ['event_msg', { type: 'task_complete' }],
].map(([type, payload]) => ({ timestamp: '2026-01-05T10:00:00Z', type, payload }));

async function idsOf(records, stored = []) {
  const target = { findEvents: async (_session, ids) => ids.filter((id) => stored.includes(id)) };
  const ids = [];
  const bytes = Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  for await (const events of readEvents(Readable.from([bytes]), { target }))
    ids.push(...events.map(({ event_id }) => event_id));
  return ids;
}

// What `trimtab convert --to events` of release 0.1.0 gives these two files.
const RELEASED = {
  'Claude Code': [
    CLAUDE_CODE,
    'a05b2d601ec61514ff17aa8e 34a055a3dfc167378916c4fe 422b292b4efeab7e39d4c727 c5a253a1fcb3739937f90ced bf071d690fc3e1358473a841 d120927ba41c01f734d8f581 f1287e0f963db3328be86984 adde7e3dcdf2972c593953c0 9e3f1fec3c97a509cf5d4228 002857d3897fe64ace6b4fc5 28a7013c6d1dd0a04960a1ff',
  ],
  Codex: [
    CODEX,
    'a05b2d601ec61514ff17aa8e 0eb37ad492c6b1bc37f3c0c0 34e9cb8bf2b603b0a1e306b6 3daec4c43b11488a8ce75a46 853d8a1f5a492a5ce37c83f6',
  ],
};

test.each(Object.entries(RELEASED))(
  'a %s file that release 0.1.0 imported keeps its ids, and what it gained gets new ones',
  async (_name, [records, released]) => {
    const ids = released.split(' ');
    expect(await idsOf(records, ids)).toEqual(ids);
    expect(await idsOf(records, ids.slice(0, -1))).toEqual([...ids.slice(0, -1), 'stop:p']);
  },
);

test('of a session that a hook recorded, only the events that the hook also gives are left', async () => {
  const kinds = async (records) =>
    (await idsOf(records, ['start'])).map((id) => id.replace(/:[\da-f]{16}$/, ''));
  expect(await kinds(CLAUDE_CODE)).toEqual([
    'prompt:p',
    'reply:m1',
    'call:call_0',
    'reply:m2',
    'answer:p',
    'reply:m3',
    'stop:p',
  ]);
  expect(await kinds(CODEX)).toEqual(['prompt:p', 'call:c', 'reply:1767607200000:5', 'stop:p']);
});

test('calls that share an id are still separate events', async () => {
  const ids = await idsOf(CLAUDE_CODE);
  expect([ids.length, new Set(ids).size]).toEqual([11, 11]);
});

test.each([
  ['a minute', 60_000, null, false],
  ['a minute', 60_000, 'end_turn', true],
  ['a day', 86_400_000, null, true],
])(
  'in a growing file, text from %s (%i ms) ago with stop reason %s is counted: %s',
  async (_age, ms, stop, counted) => {
    const timestamp = new Date(Date.now() - ms).toISOString();
    const last = { ...reply('m', stop, [{ type: 'text', text: 'Looking' }]), timestamp };
    const { events } = await read([CLAUDE_CODE[0], last], { growing: true });
    expect(events.some(({ type }) => type === 'llm_called')).toBe(counted);
  },
);
