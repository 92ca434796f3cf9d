import { expect, test } from 'vitest';
import {
  claudeStream,
  output,
  replyLine,
  resultLine,
  spent,
  streamed,
  use,
  userLine,
  words,
} from '../../../test/claude-samples.ts';
import { read, story } from '../../../test/samples.ts';

const SONNET = 'claude-sonnet-4-6';

async function callsOf(lines, options = {}) {
  const warnings = [];
  const { events } = await read(lines, { ...options, onWarning: ({ reason }) => warnings.push(reason) });
  const calls = events.filter(({ type }) => type === 'llm_called');
  return {
    events,
    calls,
    counts: calls.map((call) => `${call.prompt_tokens}+${call.completion_tokens}`),
    warnings,
  };
}

test("a run's calls add up to its result, model by model", async () => {
  const { events, calls, warnings } = await callsOf(claudeStream);
  expect(story(events)).toEqual([
    '- session_started Fix it',
    '- message user: Fix it',
    '1 llm_called 100+1',
    '1 tool_invoked Bash {"command":"make"} failed: Exit code 2',
    '2 llm_called 100+1',
    '2 child_spawned s:k',
    '>- session_started Look',
    '>- message user: Look',
    '>1 llm_called 100+1',
    '>1 tool_invoked Read {"file":"a"} = A',
    '2 child_returned s:k',
    '2 tool_invoked Agent {"prompt":"Look"} = Seen',
    '3 message assistant: Done',
    '3 llm_called 100+28',
    '3 llm_called 100+19',
    '3 llm_called 70+7',
    '3 turn_ended completed',
    '3 session_ended completed',
  ]);
  expect(calls.slice(-2).map(({ model, cost_usd, sub_call }) => [model, cost_usd, sub_call])).toEqual([
    [`${SONNET}[1m]`, undefined, true],
    ['claude-haiku-4-5', 0.25, true],
  ]);
  expect(warnings).toEqual([expect.stringContaining('count again if its session files are imported too')]);
});

test("its calls have the ids that the session file's have", async () => {
  const lines = [
    replyLine(1, use('a', 'Bash', {})),
    userLine(2, output('a', 'ok')),
    replyLine(3, words('Done')),
  ];
  const ids = async (records) => (await read(records)).events.map(({ event_id }) => event_id);
  const fromStream = await ids([...lines.map((line) => streamed(line)), resultLine(200, 20, {})]);
  expect(fromStream.slice(0, -1)).toEqual(await ids(lines));
});

test('partial messages give each reply its own output tokens', async () => {
  const delta = (output_tokens) => ({
    type: 'stream_event',
    session_id: 's',
    event: {
      type: 'message_delta',
      delta: { stop_reason: 'end_turn' },
      usage: { output_tokens, input_tokens: null },
    },
  });
  const [first, second] = [1, 2].map((n) => streamed(replyLine(n, words('Hm'))));
  const { counts } = await callsOf([
    first,
    delta(12),
    second,
    delta(8),
    resultLine(200, 20, { [SONNET]: spent(200, 20) }),
  ]);
  expect(counts).toEqual(['100+12', '100+8']);
});

test('a second turn adds only its own part of the running total, and a background agent is spawned once', async () => {
  const { events, counts } = await callsOf([
    streamed(replyLine(1, use('a', 'Agent', { prompt: 'Look' }))),
    streamed(userLine(2, output('a', 'Launched')), { tool_use_result: { agentId: 'k' } }),
    streamed(replyLine(3, words('Seen')), { parent_tool_use_id: 'a', agent_id: 'k' }),
    streamed(replyLine(4, words('Done'))),
    resultLine(200, 20, { [SONNET]: spent(300, 21) }),
    streamed(replyLine(5, words('Again'))),
    resultLine(100, 10, { [SONNET]: spent(400, 31) }, { uuid: 'second' }),
  ]);
  expect(counts).toEqual(['100+1', '100+1', '100+19', '100+10']);
  expect(story(events).filter((line) => /spawned|session_/.test(line))).toEqual([
    '- session_started',
    '1 child_spawned s:k',
    '>- session_started Look',
    '3 session_ended completed',
  ]);
});

test('a background agent goes on after the result of its call, and one that has returned is not waited for', async () => {
  const child = { parent_tool_use_id: 'a', agent_id: 'k' };
  const { events } = await read([
    streamed(replyLine(1, use('a', 'Agent', { prompt: 'Look' }))),
    streamed(replyLine(2, use('b', 'Read', {})), child),
    streamed(userLine(3, output('a', 'Launched')), { tool_use_result: { agentId: 'k', isAsync: true } }),
    streamed(userLine(4, output('b', 'A')), child),
  ]);
  expect(story(events).filter((line) => line.startsWith('>1 tool'))).toEqual(['>1 tool_invoked Read {} = A']);
  const timestamp = new Date().toISOString();
  const fresh = claudeStream.map((line) => ({ ...line, timestamp }));
  expect((await read(fresh, { growing: true })).skips).toEqual([]);
});

test.each([
  ['says what is new', { model_usage_since_last_result: { [SONNET]: spent(100, 10) } }],
  ['started no sub-agent', { subagent_stats: { spawned: 0 } }],
])('a resumed run that %s does not count the earlier runs in its total', async (_, more) => {
  const result = resultLine(100, 10, { [SONNET]: spent(9000, 900) }, more);
  expect((await callsOf([streamed(replyLine(1, words('Done'))), result])).counts).toEqual(['100+10']);
  expect((await callsOf([result])).calls).toMatchObject([{ model: SONNET, prompt_tokens: 100 }]);
});

test.each([
  ['by model', { [SONNET]: spent(100, 10, 0.5) }],
  ['in all', undefined],
])("a result alone is one call, at Claude Code's cost %s", async (_, modelUsage) => {
  const { events, calls } = await callsOf(
    JSON.stringify(resultLine(100, 10, modelUsage, { total_cost_usd: 0.5 }), null, 2),
  );
  expect(calls).toMatchObject([{ prompt_tokens: 100, completion_tokens: 10, cost_usd: 0.5 }]);
  expect(events.at(-1)).toMatchObject({ status: 'completed', answer: 'Done' });
});

test.each([
  [{ subtype: 'error_max_turns', is_error: true }, 'failed', 'max_turns'],
  [{ is_error: true, terminal_reason: 'api_error' }, 'failed', 'api_error'],
  [{ subtype: 'error_during_execution', terminal_reason: 'aborted_tools' }, 'cancelled', 'aborted_tools'],
])('the result %j ends the run as %s', async (fields, status, stop_reason) => {
  const { events } = await read([resultLine(1, 1, {}, fields)]);
  expect(events.at(-1)).toMatchObject({ type: 'session_ended', status, stop_reason });
});

test('without its result, the last reply waits while the file grows, and else a warning says what is missing', async () => {
  const cut = claudeStream.slice(0, -1);
  expect((await callsOf(cut, { growing: true })).counts).toEqual(['100+1', '100+1', '100+1']);
  expect((await callsOf(cut)).warnings).toEqual([
    'the output ends before its result, so output tokens are missing',
  ]);
});
