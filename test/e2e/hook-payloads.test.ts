import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import * as codex from '../../libs/formats/test/codex-rollouts.ts';
import { read } from '../../libs/formats/test/samples.ts';
import { freePort, startProxy } from '../rig/index.ts';
import {
  expectImportAlone,
  expectImportToAddNothing,
  expectStory,
  PRICES,
  SESSION_FILES,
  storedStory,
} from './coding-agents/expect-story.ts';
import { keptPayloads } from './coding-agents/payloads.ts';
import { AGENT_NAMES } from './coding-agents/programs.ts';
import { jsonLines, tempDir, tempFile, trimtab, up } from './harness.ts';

// Replays what the real agents sent, and adds what they could not be made to send here.

let server: Awaited<ReturnType<typeof up>>;

beforeAll(async () => {
  server = await up({ settings: { prices: PRICES } });
});

/** Gives a function that fires the agent's hook, and gives its output. */
function hookOf(agent, home = tempDir(), more = {}, flags = []) {
  const env = { HOME: home, XDG_CACHE_HOME: home, COPILOT_HOME: '', TRIMTAB_URL: server.url, ...more };
  return async (input) => {
    const { code, stdout, stderr } = await trimtab(['hook', agent, '--timeout-ms=10000', ...flags], {
      env,
      input: JSON.stringify(input),
    });
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    return stdout ? JSON.parse(stdout) : undefined;
  };
}

const STALL = expect.stringContaining('Stall');
const afterTool = (hookEventName) => ({ hookSpecificOutput: { hookEventName, additionalContext: STALL } });
const ADVICE = {
  'claude-code': afterTool('PostToolBatch'),
  codex: afterTool('PostToolUse'),
  gemini: afterTool('AfterTool'),
  qwen: afterTool('PostToolUseFailure'),
  copilot: { additionalContext: STALL },
  opencode: { advice: STALL },
};

async function eventsOf(session_id, count, project = 'other') {
  const list = () => server.list(`/v1/sessions/${session_id}/events?project=${project}`).catch(() => []);
  await expect.poll(async () => (await list()).length).toBeGreaterThanOrEqual(count);
  return list();
}

test.each(AGENT_NAMES)('what %s sent is recorded whole, and its loop is answered once', async (agent) => {
  const home = tempDir();
  const fire = hookOf(agent, home, { TRIMTAB_LABELS: 'team=login' });
  const { usages, inputs } = keptPayloads(agent, home);
  const outputs = [];
  for (const input of inputs) outputs.push(await fire(input));
  expect(outputs.filter(Boolean)).toEqual([ADVICE[agent]]);
  await expectStory(server, agent, usages);
  // opencode gives its plugin the messages themselves, so no file of its was kept.
  if (agent === 'opencode') return;
  await expectImportToAddNothing(server, agent, join(home, SESSION_FILES[agent]));
  await expectImportAlone(server, agent, join(home, SESSION_FILES[agent]));
});

test('an import first sends what the hook could not, and so counts that session once too', async () => {
  const [home, port] = [tempDir(), await freePort()];
  const url = `http://127.0.0.1:${port}`;
  const fire = hookOf('codex', home, { TRIMTAB_URL: url, TRIMTAB_LABELS: 'team=login' });
  const { usages, inputs } = keptPayloads('codex', home);
  for (const input of inputs) expect(await fire(input)).toBeUndefined();
  const later = await up({ port, settings: { prices: PRICES } });
  const imported = await trimtab(['import', join(home, SESSION_FILES.codex), '--url', url], {
    env: { XDG_CACHE_HOME: home },
  });
  expect(imported).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('A hook had recorded 2 sessions.'),
  });
  await expectStory(later, 'codex', usages);
  await later.stop();
});

test('a file that is posted before its hook is heard counts once as well', async () => {
  const [home, port] = [tempDir(), await freePort()];
  const fire = hookOf('claude-code', home, { TRIMTAB_URL: `http://127.0.0.1:${port}` });
  const { usages, inputs } = keptPayloads('claude-code', home);
  let last;
  for (last of inputs) await fire(last);
  const later = await up({ port });
  expect((await later.request('POST', '/v1/import', readFileSync(last.transcript_path))).status).toBe(200);
  await fire(last);
  await expect
    .poll(async () => (await storedStory(later, 'claude-code')).map(({ status }) => status))
    .toEqual(['completed', 'completed']);
  const [main, child] = await storedStory(later, 'claude-code');
  const count = (type) => main.events.filter((event) => event.type === type).length;
  expect([main.tool_call_count, count('message'), count('turn_ended')]).toEqual([10, 4, 2]);
  expect(main.llm_call_count + child.llm_call_count).toBe(usages.length);
  await later.stop();
});

test('by a hook too, different images are different results, and so no loop', async () => {
  const fire = hookOf('gemini', tempDir(), { TRIMTAB_PROJECT: 'other' });
  const outputs = [];
  for (const second of [1, 2, 3, 4])
    outputs.push(
      await fire({
        session_id: 'screens',
        hook_event_name: 'AfterTool',
        timestamp: `2026-01-05T10:00:0${second}Z`,
        tool_name: 'screenshot',
        tool_input: {},
        tool_response: { llmContent: { inlineData: { mimeType: 'image/png', data: `AAA${second}` } } },
      }),
    );
  expect(outputs.filter(Boolean)).toEqual([]);
  expect(new Set((await eventsOf('screens', 4)).map(({ output }) => output)).size).toBe(4);
});

test('Gemini CLI drops context after an error, so the advice waits for the next hook that can give it', async () => {
  const fire = hookOf('gemini', tempDir(), { TRIMTAB_PROJECT: 'other' });
  const call = (second, tool_name, tool_input, tool_response) =>
    fire({
      session_id: 'errors',
      hook_event_name: 'AfterTool',
      timestamp: `2026-01-05T10:00:0${second}Z`,
      tool_name,
      tool_input,
      tool_response,
    });
  const error = {
    message: 'Failed to edit, 0 occurrences found for old_string',
    type: 'edit_no_occurrence_found',
  };
  const edit = { file_path: 'a.js', old_string: 'x', new_string: 'y' };
  for (const second of [1, 2, 3])
    expect(await call(second, 'replace', edit, { llmContent: 'Failed', error })).toBeUndefined();
  expect(await call(4, 'read_file', { file_path: 'a.js' }, { llmContent: 'let z;' })).toEqual(ADVICE.gemini);
  expect(await call(5, 'read_file', { file_path: 'b.js' }, { llmContent: 'let w;' })).toBeUndefined();
});

test("Codex's hook counts a fork's calls as its reader does, with their tier and a reply that was cut short", async () => {
  const { event, counted, recorded, started, uuid } = codex;
  const lines = codex.rollout([
    codex.meta(3, { forked_from_id: uuid(1), history_base: {} }),
    event('thread_settings_applied', { thread_settings: { service_tier: 'priority' } }),
    started(uuid(4)),
    counted(300, 100),
    recorded('killed', 7),
    started(uuid(5)),
    recorded('whole', 5),
    counted(305, 5),
  ]);
  const transcript_path = tempFile('rollout.jsonl', jsonLines(lines));
  const prompt = '# Context from my IDE setup:\n\n## My request for Codex:\nFix it';
  const fire = hookOf('codex', tempDir(), { TRIMTAB_PROJECT: 'other' });
  await fire({ session_id: uuid(3), transcript_path, hook_event_name: 'UserPromptSubmit', prompt });
  const hooked = await eventsOf(uuid(3), 4);
  const calls = (events) =>
    events
      .filter(({ type }) => type === 'llm_called')
      .map(({ event_id, prompt_tokens, service_tier }) => [event_id, prompt_tokens, service_tier]);
  expect(calls(hooked)).toEqual([
    ['reply:killed', 7, 'priority'],
    [expect.any(String), 5, 'priority'],
  ]);
  expect(calls((await read(lines)).events)).toEqual(calls(hooked));
  expect(hooked.find(({ role }) => role === 'user').content).toBe('Fix it');
});

test('a Codex call whose exit code comes late is recorded with it, not as a success', async () => {
  const line = (payload) => ({ timestamp: '2026-01-05T10:00:00Z', type: 'response_item', payload });
  const transcript_path = tempFile(
    'rollout.jsonl',
    jsonLines([line({ type: 'function_call', name: 'shell', call_id: 'c1', arguments: '{"cmd":"make"}' })]),
  );
  const env = { XDG_CACHE_HOME: tempDir(), TRIMTAB_URL: server.url, TRIMTAB_PROJECT: 'other' };
  const fire = (ms, fields) =>
    trimtab(['hook', 'codex', `--timeout-ms=${ms}`], {
      env,
      input: JSON.stringify({ session_id: 'late', transcript_path, ...fields }),
    });
  await fire(100, {
    hook_event_name: 'PostToolUse',
    tool_name: 'Bash',
    tool_use_id: 'c1',
    tool_response: 'no rule',
  });
  appendFileSync(
    transcript_path,
    jsonLines([
      line({ type: 'function_call_output', call_id: 'c1', output: 'Exit code: 2\nOutput:\nno rule' }),
    ]),
  );
  await fire(10_000, { hook_event_name: 'PreToolUse' });
  expect(await eventsOf('late', 1)).toMatchObject([
    { name: 'shell', params: { cmd: 'make' }, success: false },
  ]);
});

test.each([
  ['codex', { hook_event_name: 'PostToolUse', tool_name: 'Bash', tool_response: 'expected 200, got 401' }],
  ['qwen', { hook_event_name: 'PostToolUseFailure', tool_name: 'bash', error: 'expected 200, got 401' }],
  ['copilot', { toolName: 'bash', error: 'expected 200, got 401' }],
])('%s is advised even when it has no session file and its calls have no ids', async (agent, call) => {
  const fire = hookOf(agent, tempDir(), { TRIMTAB_PROJECT: 'other' });
  const session = `unsaved-${agent}`;
  const input = { session_id: session, sessionId: session, tool_input: { command: 'npm test' }, ...call };
  const outputs = [await fire(input), await fire(input), await fire(input)];
  expect(outputs.map((output) => JSON.stringify(output))).toEqual([undefined, undefined, STALL]);
});

test.each([
  ['qwen', 'UserPromptSubmit'],
  ['codex', 'UserPromptSubmit'],
  ['gemini', 'BeforeAgent'],
])('in %s, a turn that the next prompt finds open was not completed', async (agent, hook_event_name) => {
  const fire = hookOf(agent, tempDir(), { TRIMTAB_PROJECT: 'other' });
  const session_id = `cut-${agent}`;
  for (const turn of ['t1', 't1', 't2'])
    await fire({
      session_id,
      hook_event_name,
      prompt: 'Go',
      prompt_id: turn,
      turn_id: turn,
      timestamp: turn,
    });
  expect(await eventsOf(session_id, 4)).toMatchObject([
    { type: 'session_started' },
    { type: 'message' },
    { type: 'turn_ended', completed: false },
    { type: 'message' },
  ]);
});

// Cursor needs a login, so these payloads have the fields that the hook runner in @cursor/sdk 1.5.3 writes.
const CURSOR = {
  conversation_id: 'cursor',
  session_id: 'cursor',
  generation_id: 'g1',
  model: 'gpt-4o',
  cursor_version: '1.0.0',
};

test('a Cursor session is recorded, and its loop is answered once', async () => {
  const fire = hookOf('cursor', tempDir(), { TRIMTAB_PROJECT: 'other' });
  const shell = (tool_use_id, command) => ({
    tool_name: 'Shell',
    tool_input: { command },
    tool_use_id,
    duration: 12,
  });
  const failure = (id) => [
    'postToolUseFailure',
    { ...shell(id, 'npm test'), error_message: 'expected 200, got 401', failure_type: 'error' },
  ];
  const steps = [
    ['sessionStart'],
    ['beforeSubmitPrompt', { prompt: 'Fix it' }],
    ['postToolUse', { ...shell('t0', 'ls'), tool_output: '{"output":"a.js","exitCode":0}' }],
    ...['t1', 't2', 't3', 't3'].map(failure),
    ['afterAgentResponse', { text: 'I could not.' }],
    [
      'stop',
      {
        status: 'completed',
        loop_count: 0,
        input_tokens: 900,
        output_tokens: 50,
        cache_read_tokens: 600,
        cache_write_tokens: 0,
      },
    ],
    ['beforeSubmitPrompt', { generation_id: 'g2', prompt: 'Try again' }],
    ['stop', { generation_id: 'g2', status: 'aborted', loop_count: 0 }],
    ['sessionEnd', { reason: 'user_close' }],
  ];
  const outputs = [];
  for (const [hook_event_name, fields] of steps)
    outputs.push(await fire({ ...CURSOR, hook_event_name, ...fields }));
  expect([outputs[5], outputs.filter(Boolean).length]).toEqual([{ additional_context: STALL }, 1]);
  expect(await eventsOf('cursor', 12)).toMatchObject([
    { type: 'session_started', agent_id: 'cursor', model: 'gpt-4o' },
    { type: 'message', role: 'user', content: 'Fix it' },
    { type: 'tool_invoked', name: 'Shell', output: 'a.js', success: true, duration_ms: 12 },
    ...Array(3).fill({ type: 'tool_invoked', success: false }),
    { type: 'message', role: 'assistant', content: 'I could not.' },
    { type: 'llm_called', prompt_tokens: 900, cached_tokens: 600, completion_tokens: 50 },
    { type: 'turn_ended', completed: true, tool_error_count: 3 },
    { type: 'message', content: 'Try again' },
    { type: 'turn_ended', completed: false },
    { type: 'session_ended', status: 'cancelled' },
  ]);
});

test('with --before-stop, Cursor is sent back once, and its follow-up begins no turn', async () => {
  const hook = hookOf('cursor', tempDir(), { TRIMTAB_PROJECT: 'other' }, ['--before-stop']);
  const fire = (hook_event_name, fields) =>
    hook({ ...CURSOR, conversation_id: 'held', hook_event_name, ...fields });
  const claim = async (tool_use_id, generation_id) => {
    const call = { tool_name: 'Shell', tool_input: { command: 'npm test' }, tool_use_id };
    await fire('postToolUseFailure', { ...call, error_message: '1 failed' });
    await fire('afterAgentResponse', { text: 'Done, the login is fixed.', generation_id });
    // Even where the agent does not count the times that it was sent back.
    return fire('stop', { status: 'completed', loop_count: 0, input_tokens: 900, generation_id });
  };
  await fire('beforeSubmitPrompt', { prompt: 'Fix it' });
  const { followup_message } = await claim('t1', 'g1');
  expect(followup_message).toContain('### Verification [warning]');
  await fire('beforeSubmitPrompt', { generation_id: 'g2', prompt: followup_message });
  expect(await claim('t2', 'g2')).toBeUndefined();
  const answered = [{ type: 'tool_invoked' }, { role: 'assistant' }, { type: 'llm_called' }];
  expect(await eventsOf('held', 10)).toMatchObject([
    { type: 'session_started' },
    { role: 'user' },
    ...answered,
    { type: 'answer_given' },
    ...answered,
    { type: 'turn_ended', completed: true, iterations: 4, tool_error_count: 2 },
  ]);
});

test('Gemini CLI is sent back with a warning that it dropped after an error', async () => {
  const hook = hookOf('gemini', tempDir(), { TRIMTAB_PROJECT: 'other' }, ['--before-stop']);
  const fire = (hook_event_name, fields) => hook({ session_id: 'dropped', hook_event_name, ...fields });
  const failure = { llmContent: '1 failed\nExit Code: 1' };
  await fire('AfterTool', {
    tool_name: 'run_shell_command',
    tool_input: { command: 'pytest' },
    tool_response: failure,
  });
  // In place of the chat file, which has what the model says beside its calls.
  const claim = { type: 'message', role: 'assistant', content: 'All tests pass.' };
  await server.send({ ...claim, session_id: 'dropped', project: 'other' });
  const error = { error: { message: 'No such file' } };
  expect(await fire('AfterTool', { tool_name: 'read_file', tool_response: error })).toBeUndefined();
  expect(await fire('AfterAgent', { prompt_response: 'That is all.' })).toEqual({
    decision: 'block',
    reason: expect.stringContaining('### Verification [warning]'),
  });
});

const FAILED_TESTS = {
  hook_event_name: 'PostToolUseFailure',
  tool_name: 'Bash',
  tool_input: { command: 'pytest' },
  error: '1 failed',
};
const EDIT = {
  hook_event_name: 'PostToolUse',
  tool_name: 'Write',
  tool_input: { file_path: 'src/a.py', content: 'x' },
};
const STOP = { hook_event_name: 'Stop', last_assistant_message: 'All tests pass.' };

test.each([
  ['without the flag', [], [STOP], 'warning'],
  [
    'after another hook has sent it back',
    ['--before-stop'],
    [{ ...STOP, stop_hook_active: true }],
    'warning',
  ],
  ['for an info', ['--before-stop'], [EDIT, { ...STOP, last_assistant_message: 'I changed a.py.' }], 'info'],
])('an agent is not sent back %s, and the assessment is recorded', async (name, flags, steps, severity) => {
  const session_id = name.replaceAll(' ', '-');
  const fire = hookOf('claude-code', tempDir(), { TRIMTAB_PROJECT: 'other' }, flags);
  for (const step of [FAILED_TESTS, ...steps]) expect(await fire({ session_id, ...step })).toBeUndefined();
  const listed = (kind) => server.list(`/v1/sessions/${session_id}/${kind}?project=other`).catch(() => []);
  await expect.poll(() => listed('assessments')).toMatchObject([{ observer_name: 'Verification', severity }]);
  await expect
    .poll(async () => (await listed('events')).at(-1))
    .toMatchObject({ type: 'turn_ended', completed: true });
});

test('with the server down an agent stops, and the end of its turn is kept for later', async () => {
  const proxy = await startProxy(server.url);
  const fire = hookOf('claude-code', tempDir(), { TRIMTAB_PROJECT: 'other', TRIMTAB_URL: proxy.url }, [
    '--before-stop',
  ]);
  await fire({ session_id: 'down', ...FAILED_TESTS });
  await proxy.cut();
  expect(await fire({ session_id: 'down', ...STOP })).toBeUndefined();
  await proxy.mend();
  await fire({ session_id: 'down', hook_event_name: 'SessionEnd' });
  expect((await eventsOf('down', 5)).slice(1)).toMatchObject([
    { type: 'message' },
    { type: 'answer_given', answer: 'All tests pass.' },
    { type: 'turn_ended', completed: true },
    { type: 'session_ended', status: 'completed' },
  ]);
  await proxy.stop();
});

test("Claude Code's hook records nothing when Cursor or Copilot CLI runs it", async () => {
  const call = { session_id: 'borrowed', hook_event_name: 'PostToolUse', tool_name: 'Bash' };
  const fire = hookOf('claude-code', tempDir(), { TRIMTAB_PROJECT: 'other', COPILOT_CLI: '1' });
  await fire({ ...call, cursor_version: '1.0.0', tool_use_id: 'cursor' });
  await fire({ ...call, timestamp: '2026-01-05T10:00:00Z', tool_use_id: 'copilot' });
  // Claude Code itself, started from Copilot's shell.
  await fire({ ...call, tool_use_id: 'claude' });
  expect(await eventsOf('borrowed', 1)).toMatchObject([{ call_id: 'claude' }]);
});

test.each([...AGENT_NAMES, 'cursor'])(
  "the hook of %s explains input that is not its agent's",
  async (agent) => {
    expect(await trimtab(['hook', agent], { input: '{"hello":1}' })).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/Standard input must be .*'s hook JSON/),
    });
  },
);

test.each([
  ['claude-code', 'PermissionRequest'],
  ['codex', 'PermissionRequest'],
  ['qwen', 'PermissionRequest'],
  ['gemini', 'Notification'],
  ['opencode', 'asked'],
])(
  'when %s asks for an approval, the wait is recorded and the hook decides nothing',
  async (agent, hook_event_name) => {
    const session_id = `asks-${agent}`;
    const fire = hookOf(agent, tempDir(), { TRIMTAB_PROJECT: 'other' });
    expect(await fire({ session_id, hook_event_name, tool_name: 'Bash' })).toBeUndefined();
    expect(await eventsOf(session_id, 1)).toMatchObject([{ type: 'input_requested' }]);
  },
);
