import { expect, test } from 'vitest';
import { buildTrajectory, TARGET_LENGTH } from './build.ts';
import { judgeOutcome } from './outcome.ts';

const said = (role, text) => ({
  type: 'message',
  role,
  text,
  turn_kind: { user: 'prompt', assistant: 'reply' }[role] ?? '',
});
const model = (more) => ({ type: 'llm_called', name: 'm', ...more });
const tool = (name, more) => ({ type: 'tool_invoked', name, turn_kind: 'tool_call', text: 'ok', ...more });

function build(events, totals = {}) {
  const blank = { timestamp: null, iteration: null, turn_kind: '', text: '', params: '', success: true };
  return buildTrajectory({
    totals: { event_count: events.length, untimed: true, status: 'completed', stop_reason: '', ...totals },
    events: events.map((event, at) => ({ ...blank, event_index: at + 1, event_id: `e${at}`, ...event })),
    alarms: [],
  });
}

test.each([
  [
    'a model call with its prompt and tools',
    [
      said('system', 's'),
      said('user', 'u'),
      model(),
      said('assistant', 'a'),
      tool('x'),
      model(),
      said('assistant', 'b'),
    ],
    ['system user assistant tool', 'assistant'],
  ],
  [
    'a reply that comes before its call is reported',
    [said('user', 'u'), said('assistant', 'a'), model(), said('user', 'v')],
    ['user assistant', 'user'],
  ],
  [
    'tools of one iteration',
    [tool('x', { iteration: 1 }), tool('y', { iteration: 1 }), tool('z', { iteration: 2 })],
    ['assistant tool tool', 'assistant tool'],
  ],
  ['tools without one', [tool('x'), tool('y')], ['assistant tool', 'assistant tool']],
  ["a call by the agent's code", [model(), model({ sub_call: true }), tool('x')], ['assistant tool']],
])('steps group %s', (_, events, roles) => {
  expect(build(events).turns.map(({ messages }) => messages.map(({ role }) => role).join(' '))).toEqual(
    roles,
  );
});

test('a session in which the agent did nothing has no trajectory', () => {
  expect(build([said('user', 'hello')])).toBeUndefined();
});

test('a huge session is cut to size, and says so', () => {
  const data = build(
    Array.from({ length: 200 }, () => tool('x', { text: '\n'.repeat(8000) })),
    { event_count: 1_000_000 },
  );
  expect(JSON.stringify(data.turns).length).toBeLessThan(TARGET_LENGTH);
  expect(data.metadata.truncated).toEqual({ omitted_events: 999_000, cut_texts: 200 });
  expect(build([tool('x')]).metadata.truncated).toBeUndefined();
});

const alarm = (observer_name, call_index, severity = 'warning') => ({
  alarms: [{ observer_name, call_index, severity, count: 1 }],
});

test.each([
  [{}, 'success', 0.8],
  [{ stop_reason: '', messages: [] }, 'success', 0.7],
  [{ stop_reason: 'max_tokens' }, 'partial_success', 0.5],
  [{ stop_reason: 'error' }, 'failure', 0.85],
  [{ status: 'failed' }, 'failure', 0.9],
  [{ status: 'cancelled' }, 'failure', 0.8],
  [{ status: 'running' }, 'unknown', 0.5],
  [{ messages: [{ role: 'tool', is_error: true }] }, 'partial_success', 0.5],
  [alarm('Stall', 9), 'partial_success', 0.5],
  [alarm('Stall', 3), 'success', 0.75],
  [alarm('Stall', 9, 'info'), 'success', 0.75],
  [alarm('Verification', 10), 'partial_success', 0.5],
  [alarm('Verification', 8), 'success', 0.75],
  [alarm('Resources', 10), 'success', 0.75],
])('%j is judged %s at %d', (signals, type, confidence) => {
  const usual = {
    status: 'completed',
    stop_reason: 'end_turn',
    messages: [{ role: 'tool' }],
    tool_call_count: 10,
    alarms: [],
  };
  expect(judgeOutcome({ ...usual, ...signals })).toMatchObject({ type, confidence });
});
