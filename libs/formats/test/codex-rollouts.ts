import { at } from './samples.ts';

// Builders for Codex rollouts, and rollouts that release 0.1.0 read wrongly.

/** An id that sorts by its time, as Codex's do. */
export const uuid = (n) => `0190000${n}-0000-7000-8000-000000000000`;
export const rollout = (lines, first = 0) =>
  lines.map(([type, payload, more], index) => ({ timestamp: at(first + 2 * index), type, payload, ...more }));

export const event = (type, fields) => ['event_msg', { type, ...fields }];
export const meta = (n, more) => ['session_meta', { id: uuid(n), ...more }];
export const spawnedBy = (n) => ({ source: { subagent: { thread_spawn: { parent_thread_id: uuid(n) } } } });
export const started = (turn_id) => event('task_started', { turn_id });
export const said = (role, ...texts) => [
  'response_item',
  { type: 'message', role, content: texts.map((text) => ({ type: 'input_text', text })) },
];
export const called = (call_id, name) => [
  'response_item',
  { type: 'function_call', call_id, name, arguments: '{}' },
];
export const returned = (call_id, output) => [
  'response_item',
  { type: 'function_call_output', call_id, output },
];
export const completed = (item) => event('item_completed', { item });
export const counted = (total, last) =>
  event('token_count', {
    info: { total_token_usage: { input_tokens: total }, last_token_usage: { input_tokens: last } },
  });
export const recorded = (response_id, input_tokens) => [
  'token_usage_record',
  { response_id, usage: { input_tokens } },
];
export const turn = (prompt, total, last) => [
  said('user', prompt),
  said('assistant', 'Done'),
  counted(total, last),
  event('task_complete'),
];

const collab = { type: 'CollabAgentToolCall', status: 'completed', receiver_thread_ids: ['kid'] };

export const MISREAD = {
  items: rollout([
    meta(1),
    started(uuid(2)),
    event('thread_settings_applied', { thread_settings: { service_tier: 'priority' } }),
    said('user', '<recommended_plugins>None</recommended_plugins>'),
    said(
      'user',
      '# Context from my IDE setup:\n\n## Open tabs:\n- a.c\n\n## My request for Codex:\nFix it\n',
    ),
    called('a', 'find'),
    completed({ type: 'McpToolCall', id: 'a', status: 'failed', result: { isError: true } }),
    returned('a', 'no such ticket'),
    called('b', 'apply_patch'),
    completed({ type: 'FileChange', id: 'b', status: 'declined' }),
    returned('b', 'Not applied'),
    called('c', 'nope'),
    returned('c', 'unsupported call: nope'),
    said('user', 'Ask a helper'),
    called('d', 'spawn_agent'),
    completed({ ...collab, id: 'd', tool: 'spawn_agent', prompt: 'Look' }),
    returned('d', 'kid'),
    called('e', 'wait_agent'),
    completed({ ...collab, id: 'e', tool: 'wait', agents_states: { kid: { errored: 'gave up' } } }),
    returned('e', 'over'),
    said('assistant', 'Broken'),
    counted(10, 10),
    event('task_complete'),
  ]),
  child: rollout([
    meta(3, spawnedBy(1)),
    started(uuid(2)),
    ['turn_context', { model: 'gpt-x' }],
    ...turn('Before', 100, 100),
    called('s', 'spawn_agent'),
    started(uuid(4)),
    counted(100, 100),
    ...turn('Look', 105, 5),
  ]),
  fork: rollout([
    meta(3, { forked_from_id: uuid(1), history_base: {} }),
    started(uuid(4)),
    counted(300, 100),
    ...turn('Look', 305, 5),
  ]),
};
