import { expect, test } from 'vitest';
import {
  called,
  completed,
  counted,
  event,
  MISREAD,
  meta,
  recorded,
  returned,
  rollout,
  said,
  spawnedBy,
  started,
  turn,
  uuid,
} from '../../../test/codex-rollouts.ts';
import { at, read, story, totals } from '../../../test/samples.ts';

const eventsOf = async (records, type, options) =>
  (await read(records, options)).events.filter((event) => !type || event.type === type);

test('completed items tell which calls failed, and which children were started', async () => {
  const events = await eventsOf(MISREAD.items);
  expect(story(events)).toEqual([
    '- session_started Fix it',
    '- message system: <recommended_plugins>None</recommended_plugins>',
    '- message user: Fix it',
    '1 tool_invoked find {} failed: no such ticket',
    '2 tool_invoked apply_patch {} failed: Not applied',
    '3 tool_invoked nope {} failed: unsupported call: nope',
    '3 message user: Ask a helper',
    '4 child_spawned kid',
    '4 tool_invoked spawn_agent {} = kid',
    '5 child_returned kid',
    '5 tool_invoked wait_agent {} = over',
    '6 message assistant: Broken',
    '6 llm_called 10+0',
    '6 turn_ended completed',
  ]);
  expect([events[7], events[9]]).toMatchObject([{ task: 'Look' }, { result: 'gave up', success: false }]);
});

test('agents that are named by paths are children too, and take their prompts from above', async () => {
  const activity = (id, kind) => completed({ type: 'SubAgentActivity', id, kind, agent_thread_id: 'kid' });
  const message = (id, author, recipient) => [
    'response_item',
    {
      type: 'agent_message',
      id,
      author,
      recipient,
      content: [{ type: 'input_text', text: id }, { type: 'encrypted_content' }],
    },
  ];
  const lines = [
    message('task', '/root', '/root/a'),
    activity('1', 'started'),
    activity('2', 'completed'),
    message('news', '/root/a/b', '/root/a'),
  ];
  expect(story(await eventsOf(rollout([meta(1), ...lines])))).toEqual([
    '- session_started task',
    '- message user: task',
    '- child_spawned kid',
    '- child_returned kid',
    '- message system: news',
  ]);
});

const before = turn('Before', 100, 100);
const own = turn('Look', 105, 5);
const stamped = (lines, second) => rollout(lines).map((line) => ({ ...line, timestamp: at(second) }));

test.each(
  Object.entries({
    'a child that names its parent only in its source': MISREAD.child,
    "a fork that sends its parent's total again": MISREAD.fork,
    'a fork of a fork': rollout([
      meta(5, { forked_from_id: uuid(3) }),
      meta(3),
      meta(1),
      started(uuid(2)),
      ...before,
      started(uuid(6)),
      ...own,
    ]),
    'a child whose header says where its own lines begin': rollout([
      meta(3, { ...spawnedBy(1), subagent_history_start_ordinal: 5 }),
      ...before,
      ...own,
    ]).map((line, ordinal) => ({ ...line, ordinal })),
    'a child whose copy keeps its times': [
      ...stamped([meta(3, { ...spawnedBy(1), timestamp: at(50) })], 50),
      ...rollout(before),
      ...rollout(own, 50),
    ],
    'a fork without turn ids, whose copy has the time of the fork': [
      ...stamped([meta(3, { forked_from_id: uuid(1) }), ...before], 50),
      ...rollout(own, 55),
    ],
  }),
)('%s counts only its own work', async (_name, records) => {
  const events = await eventsOf(records);
  expect(story(events).map((line) => line.replace('>', ''))).toEqual([
    '- session_started Look',
    '- message user: Look',
    '1 message assistant: Done',
    '1 llm_called 5+0',
    '1 turn_ended completed',
  ]);
  expect(new Set(events.map(({ session_id }) => session_id))).toEqual(new Set([records[0].payload.id]));
});

test('each call has the service tier that was set when it was made', async () => {
  const set = (service_tier) => event('thread_settings_applied', { thread_settings: { service_tier } });
  const lines = ['fast', undefined, 'flex', 'default'].flatMap((tier, n) => [set(tier), counted(n + 1, 1)]);
  const calls = await eventsOf(rollout([meta(1), ...lines]), 'llm_called');
  expect(calls.map(({ service_tier }) => service_tier)).toEqual(['priority', undefined, 'flex', undefined]);
});

test('a reply counts when the run is killed during its call, and once when that call only took long', async () => {
  const waiting = rollout([meta(1), started(uuid(2)), called('a', 'sleep'), recorded('r1', 7)]);
  const resumed = rollout([started(uuid(3)), recorded('r2', 9), counted(9, 9)], 20);
  const late = rollout([returned('a', 'ok'), counted(7, 7)], 3600);
  const idsOf = async (records, options) =>
    (await eventsOf(records, 'llm_called', options)).map(({ event_id }) => event_id);
  expect(await idsOf(waiting, { growing: true })).toEqual([]);
  expect([await idsOf(waiting), await idsOf([...waiting, ...late])]).toEqual([['reply:r1'], ['reply:r1']]);
  expect(totals(await eventsOf([...waiting, ...resumed])).prompt).toBe(16);
});

test('a turn that ends with an error is not complete', async () => {
  const lines = [
    meta(1),
    started(uuid(2)),
    said('assistant', 'Well'),
    event('task_complete', { error: { message: 'quota' } }),
  ];
  expect(story(await eventsOf(rollout(lines))).slice(-2)).toEqual([
    '1 error_raised quota',
    '1 turn_ended unfinished',
  ]);
});

// What `trimtab convert --to events` of release 0.1.0 gives each file.
const RELEASED = {
  items:
    '3314e23bb51df025f5c59aa7 313fe43810868f306dd01af7 21a918d519fac3c8cd03343d 073b7d55c70dbe8d6eb109be 21c851a3ab6d1bf23ad64f44 d2781c34d2747954994cd3df 6abb5a233631ba98e36d1247 d1c810a384b1fa420d00c254 e99ae6594f39bc855c76f2e4 f13214c719aea9616c072beb ea69f685f065d20680a78630 5a8015645d7a5e89d862ad55 5687109ce8e51230a5e6758c',
  child:
    '2d0cb294bf400af06a6037d4 c4751e0edc177a8c85725f1d b57cc001742055c2b8be637e 48f25176d8be54c8d6b101f8 8d7f21d42c943cd561f3dc17 046b8824f0a4fb729dfd808f d5279a7c0135b232625fb390 0bd1ca8941cec9793cace460 b37973497baa5b371cc3901c ebe1327d62b34245b1e27c5f 5b94a132ded2a120108809eb',
  fork: '2d0cb294bf400af06a6037d4 8e38bb8a52b30116a5fcf2c7 68e26202331f726c3a5d40ae 3a81fc1fb0bd48a325424219 ff7e07bcd4ec6c44ae80b1da 8d7f21d42c943cd561f3dc17',
};

test.each([
  ['items', ['child_spawned', 'child_returned']],
  ['child', []],
  ['fork', []],
])('the %s rollout that release 0.1.0 misread gains only what that did not read', async (name, gained) => {
  const released = RELEASED[name].split(' ');
  const target = { findEvents: async (_session, ids) => ids.filter((id) => released.includes(id)) };
  const events = await eventsOf(MISREAD[name], undefined, { target });
  expect(events.length).toBeGreaterThan(4);
  expect(events.filter(({ event_id }) => !released.includes(event_id)).map(({ type }) => type)).toEqual(
    gained,
  );
});
