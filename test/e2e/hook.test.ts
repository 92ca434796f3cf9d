import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { freePort, startProxy } from '../rig/index.ts';
import { BIN, jsonLines, tempDir, tempFile, trimtab, up } from './harness.ts';

// The payloads have the fields that Claude Code 2.1 sends.

const SILENT = { code: 0, stdout: '', stderr: '' };
let server: Awaited<ReturnType<typeof up>>;

beforeAll(async () => {
  server = await up();
});

function claude(session_id, env = {}, args = ['--timeout-ms', '10000']) {
  const cache = tempDir();
  const transcript_path = tempFile('transcript.jsonl', '');
  const fire = (hook_event_name, fields = {}) =>
    trimtab(['hook', 'claude-code', ...args], {
      env: { TRIMTAB_URL: server.url, XDG_CACHE_HOME: cache, ...env },
      input: JSON.stringify({ session_id, transcript_path, cwd: '/project', hook_event_name, ...fields }),
    });
  /** The additional context, or ''. */
  async function hook(name, fields) {
    const { code, stdout, stderr } = await fire(name, fields);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    if (!stdout) return '';
    const { hookSpecificOutput } = JSON.parse(stdout);
    expect(hookSpecificOutput.hookEventName).toBe(name);
    return hookSpecificOutput.additionalContext;
  }
  return { fire, hook, cache, write: (...lines) => appendFileSync(transcript_path, jsonLines(lines)) };
}

const bash = (tool_use_id, command = 'npm test') => ({
  tool_name: 'Bash',
  tool_input: { command },
  tool_use_id,
});
const failure = (id) => ({
  ...bash(id),
  error: 'Exit code 1\n### Login\n```\nexpected 200, got 401',
  duration_ms: 12,
});
const replyLine = (id, stop_reason, output_tokens, content = []) => ({
  type: 'assistant',
  message: {
    id,
    model: 'claude-sonnet-4-5',
    stop_reason,
    content,
    usage: { input_tokens: 10, cache_read_input_tokens: 900, cache_creation_input_tokens: 90, output_tokens },
  },
});

async function eventsOf(session_id, last) {
  const list = () => server.list(`/v1/sessions/${encodeURIComponent(session_id)}/events`).catch(() => []);
  await expect.poll(async () => (await list()).at(-1)?.type).toBe(last);
  return list();
}

test('a session is recorded with its tokens, and a hook that fires again counts once', async () => {
  const { hook, write } = claude('whole');
  const twice = async (name, fields) => (await hook(name, fields)) + (await hook(name, fields));
  write(replyLine('before-resume', 'end_turn', 1));
  await twice('SessionStart', { source: 'resume' });
  await twice('UserPromptSubmit', { prompt: 'Go on' });
  await twice('PostToolUse', {
    ...bash('t1'),
    tool_response: { stdout: '3 passed', stderr: 'slow', interrupted: false },
  });
  write(replyLine('m1', null, 1), replyLine('m1', 'tool_use', 40), replyLine('m2', null, 1));
  await twice('Stop', { last_assistant_message: 'Done', context_window: { context_window_size: 200_000 } });
  write(replyLine('m2', 'end_turn', 7));
  await hook('UserPromptSubmit', { prompt: 'Go on' });
  await twice('SessionEnd', { reason: 'prompt_input_exit' });
  expect(await eventsOf('whole', 'session_ended')).toMatchObject([
    { type: 'session_started', agent_id: 'claude-code' },
    { type: 'message', role: 'user', content: 'Go on' },
    {
      type: 'tool_invoked',
      name: 'Bash',
      params: { command: 'npm test' },
      output: '3 passed\nslow',
      success: true,
    },
    {
      type: 'llm_called',
      prompt_tokens: 1000,
      cached_tokens: 900,
      completion_tokens: 40,
      context_budget: 200_000,
    },
    { type: 'message', role: 'assistant', content: 'Done' },
    { type: 'turn_ended', completed: true, iterations: 2, tool_error_count: 0 },
    { type: 'llm_called', completion_tokens: 7 },
    { type: 'message', role: 'user', content: 'Go on' },
    { type: 'turn_ended', completed: false },
    { type: 'session_ended', status: 'cancelled', stop_reason: 'prompt_input_exit' },
  ]);
});

test('feedback comes with the call that earned it, once, and again after compaction', async () => {
  const { hook } = claude('looping');
  const given = [];
  for (const id of ['t1', 't2', 't3', 't3']) given.push(await hook('PostToolUseFailure', failure(id)));
  const { context } = await server.get('/v1/sessions/looping/context?since=0');
  expect(context).toContain('### Stall [caution]');
  expect(given).toEqual(['', '', context, '']);
  expect(await hook('PostToolUseFailure', failure('t4'))).toBe('');
  expect(await hook('SessionStart', { source: 'compact' })).toContain('### Stall');
});

test('parallel calls are one turn, and calls that never ran are recorded from their batch', async () => {
  const { hook, write } = claude('batches');
  const tool_response = { stdout: 'login.js logout.js session.js', stderr: '' };
  const first = ['a1', 'a2', 'a3'];
  write(...first.map((id) => replyLine('m1', 'tool_use', 5, [{ type: 'tool_use', id }])));
  for (const ids of [first, ['b1', 'b2', 'b3']]) {
    expect(
      await Promise.all(ids.map((id) => hook('PostToolUse', { ...bash(id, 'ls src'), tool_response }))),
    ).toEqual(['', '', '']);
    expect(await hook('PostToolBatch', { tool_calls: ids.map((id) => bash(id)) })).toBe('');
  }
  const edit = { tool_name: 'Edit', tool_input: { file_path: 'a.js', old_string: 'x', new_string: 'y' } };
  const refusal = '<tool_use_error>String to replace not found in file.</tool_use_error>';
  const given = [];
  for (const tool_use_id of ['c', 'd', 'e'])
    given.push(
      await hook('PostToolBatch', { tool_calls: [{ ...edit, tool_use_id, tool_response: refusal }] }),
    );
  expect(given[2]).toContain('The same `Edit` call has failed the same way 3 times.');
  await hook('SessionEnd');
  const calls = (await eventsOf('batches', 'session_ended')).filter(({ type }) => type === 'tool_invoked');
  expect(calls).toMatchObject(
    [1, 1, 1, 2, 2, 2, 3, 4, 5].map((iteration) => ({ iteration, success: iteration < 3 })),
  );
});

test('the hooks of parallel calls give each assessment once between them', async () => {
  const { hook } = claude('racing');
  const ids = ['t1', 't2', 't3', 't4', 't5', 't6', 't7', 't8'];
  const given = await Promise.all(ids.map((id) => hook('PostToolUseFailure', failure(id))));
  const sections = given
    .flatMap((advice) => advice.split(/^(?=### )/m).slice(1))
    .map((section) => section.trim());
  expect(sections.join()).toContain('Stall');
  expect(sections).toEqual([...new Set(sections)]);
});

test('a lock that a killed hook left behind holds nothing up', async () => {
  const { hook, cache } = claude('locked');
  await hook('PostToolUseFailure', failure('t1'));
  const notes = join(cache, 'trimtab', 'hook', 'v1');
  const { pid } = spawnSync(process.execPath, ['-e', '0']);
  for (const name of ['reading', 'asking'])
    writeFileSync(join(notes, readdirSync(notes)[0], name), String(pid));
  await hook('PostToolUseFailure', failure('t2'));
  expect(await hook('PostToolUseFailure', failure('t3'))).toContain('Stall');
});

test('an interrupted turn is not completed, whether a hook or only the transcript says so', async () => {
  const { hook, write } = claude('interrupted');
  const stopped = {
    type: 'user',
    message: { content: [{ type: 'text', text: '[Request interrupted by user]' }] },
  };
  await hook('UserPromptSubmit', { prompt: 'One', prompt_id: 'p1' });
  await hook('Interrupt', { prompt_id: 'p1', source: 'user', reason: 'stop' });
  write(stopped);
  await hook('UserPromptSubmit', { prompt: 'Two', prompt_id: 'p2' });
  write(stopped);
  await hook('UserPromptSubmit', { prompt: 'Three', prompt_id: 'p3' });
  await hook('UserPromptSubmit', { prompt: 'A queued prompt interrupts nothing', prompt_id: 'p4' });
  await hook('Stop', { prompt_id: 'p4' });
  await hook('SessionEnd');
  const turns = (await eventsOf('interrupted', 'session_ended')).filter(({ type }) => type === 'turn_ended');
  expect(turns.map(({ completed }) => completed)).toEqual([false, false, true]);
});

test("a prompt behind editor context is the user's, and so is one that only the transcript shows", async () => {
  const { hook, write } = claude('typed');
  await hook('UserPromptSubmit', {
    prompt: '<ide_opened_file>a.py</ide_opened_file>\nRound it',
    prompt_id: 'p1',
  });
  write({
    type: 'attachment',
    attachment: { type: 'queued_command', commandMode: 'prompt', prompt: 'Not the lexer' },
  });
  await hook('SessionEnd');
  const messages = (await eventsOf('typed', 'session_ended')).filter(({ type }) => type === 'message');
  expect(messages).toMatchObject([
    { role: 'user', content: 'Round it' },
    { role: 'user', content: 'Not the lexer' },
  ]);
});

test("a fork counts its own model calls and its advisor's, though its history is written after its start", async () => {
  const { hook, write } = claude('forked');
  await hook('SessionStart', { source: 'fork' });
  const own = replyLine('own', 'end_turn', 5);
  own.message.usage.cache_creation = { ephemeral_1h_input_tokens: 90 };
  own.message.usage.iterations = [{ type: 'advisor_message', model: 'claude-opus-4-7', input_tokens: 800 }];
  write({ ...replyLine('copied', 'end_turn', 1), timestamp: '2026-01-05T10:00:00.000Z' });
  write(own);
  await hook('SessionEnd');
  expect(
    (await eventsOf('forked', 'session_ended')).filter(({ type }) => type === 'llm_called'),
  ).toMatchObject([
    { event_id: 'reply:own', cache_write_1h_tokens: 90 },
    { event_id: 'reply:own:1', model: 'claude-opus-4-7', prompt_tokens: 800, sub_call: true },
  ]);
});

test('labels come from the variable and the flags, and a flag wins', async () => {
  const flags = ['--timeout-ms=10000', '--label', 'team=login', '--label=query=a=b,c'];
  await claude('labelled', { TRIMTAB_LABELS: 'team=shop, user = u-17,' }, flags).hook('SessionStart');
  const [{ labels }] = await eventsOf('labelled', 'session_started');
  expect(labels).toEqual({ team: 'login', user: 'u-17', query: 'a=b,c' });
});

test("events wait out an outage with their own times, and go with any session's next call", async () => {
  const proxy = await startProxy(server.url);
  onTestFinished(proxy.stop);
  const { hook, fire } = claude('spooled', { TRIMTAB_URL: proxy.url });
  await proxy.cut();
  await hook('PostToolUseFailure', failure('t1'));
  // The server refuses JSON as deep as this, and that must cost no other event.
  await hook('PostToolUse', {
    ...bash('deep'),
    tool_input: JSON.parse(`${'['.repeat(99)}${']'.repeat(99)}`),
  });
  await hook('PostToolUseFailure', failure('t2'));
  const mendedAt = Date.now();
  await proxy.mend();
  const { stderr } = await fire('SessionStart', { session_id: 'another' });
  expect(stderr).toMatch(/answered 400: Line 2: params/);
  const calls = await eventsOf('spooled', 'tool_invoked');
  expect(calls.map(({ call_id, timestamp }) => [call_id, Date.parse(timestamp) <= mendedAt])).toEqual([
    ['t1', true],
    ['t2', true],
  ]);
  expect(await hook('PostToolUseFailure', failure('t3'))).toContain('Stall');
});

test('a sub-agent is a child session, with feedback of its own', async () => {
  // A server behind a proxy has credentials in its URL.
  const { hook } = claude('parent', { TRIMTAB_URL: server.url.replace('//', '//proxy:pass@') });
  const agent = { agent_id: 'a1', agent_type: 'Explore' };
  await hook('SubagentStart', agent);
  await hook('PostToolUseFailure', failure('t0'));
  const given = [];
  for (const id of ['t1', 't2', 't3'])
    given.push(await hook('PostToolUseFailure', { ...agent, ...failure(id) }));
  expect(given).toEqual(['', '', expect.stringContaining('### Stall')]);
  const agent_transcript_path = tempFile(
    'agent.jsonl',
    jsonLines([{ ...replyLine('m', 'end_turn', 3), isSidechain: true }]),
  );
  await hook('SubagentStop', { agent_id: 'helper', agent_type: '' });
  await hook('SubagentStop', { ...agent, agent_transcript_path, last_assistant_message: 'Stuck' });
  expect(await eventsOf('parent', 'child_returned')).toMatchObject([
    { type: 'child_spawned', child_session_id: 'parent:a1' },
    { type: 'tool_invoked' },
    { type: 'child_returned', child_session_id: 'parent:a1', result: 'Stuck' },
  ]);
  await expect
    .poll(() => server.get('/v1/sessions/parent%3Aa1'))
    .toMatchObject({
      parent_session_id: 'parent',
      depth: 1,
      tool_call_count: 3,
      total_tokens: 1003,
      status: 'completed',
    });
});

test('a server that is down or hangs, and a hook that we do not use, end in silence', async () => {
  const hanging = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(hanging, 'listening');
  onTestFinished(() => void hanging.close());
  for (const port of [await freePort(), hanging.address().port]) {
    const { fire, cache } = claude('alone', { TRIMTAB_URL: `http://127.0.0.1:${port}` }, [
      '--timeout-ms=2500',
    ]);
    expect(await fire('PostToolUseFailure', failure('t1'))).toEqual(SILENT);
    if (port === hanging.address().port)
      expect(readdirSync(cache, { recursive: true }).join()).toContain('slow');
  }
  expect(await claude('other').fire('Notification')).toEqual(SILENT);
});

test('it records without a cache folder, and not when it is turned off', async () => {
  await claude('homeless', { TRIMTAB_ENABLED: 'false' }).hook('PostToolUseFailure', failure('t0'));
  await claude('homeless', { XDG_CACHE_HOME: tempFile('file', '') }).hook(
    'PostToolUseFailure',
    failure('t1'),
  );
  expect(await server.get('/v1/sessions/homeless/context')).toMatchObject({ call_index: 1 });
});

test('a refusal is shown to the person when the session starts', async () => {
  const { code, stdout } = await claude('refused', { TRIMTAB_PROJECT: 'p'.repeat(300) }).fire('SessionStart');
  expect([code, JSON.parse(stdout)]).toEqual([
    0,
    { systemMessage: expect.stringMatching(/^Trimtab is not recording: .* answered 400: project/) },
  ]);
});

test.each([
  [[], 'not JSON', "Standard input must be Claude Code's hook JSON"],
  [['--key', 'a\r\nb: c'], '', 'must be printable ASCII'],
  [['--fast'], '', '--fast is not a flag of this command'],
  [['--label', 'team'], '', 'is NAME=VALUE'],
  [Array.from({ length: 33 }, (_, at) => `--label=n${at}=v`), '', 'at most 32 labels'],
  [['--url', 'localhost'], '', 'URL must look like'],
  [['--print-settings', '--key', 'secret'], '', 'give the key in TRIMTAB_API_KEY'],
])('%j with %j is explained, and never exits with the blocking 2', async (args, input, message) => {
  expect(await trimtab(['hook', 'claude-code', ...args], { input })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test("the printed settings' command works in a shell", async () => {
  const project = "it's $HOME";
  const { stdout } = await trimtab([
    'hook',
    'claude-code',
    '--print-settings',
    '--url',
    server.url,
    '--project',
    project,
  ]);
  const { hooks } = JSON.parse(stdout);
  expect(Object.keys(hooks)).toEqual(
    expect.arrayContaining(['SessionStart', 'UserPromptSubmit', 'PostToolUse', 'PostToolUseFailure', 'Stop']),
  );
  const shell = promisify(execFile)('/bin/sh', ['-c', hooks.PostToolUse[0].hooks[0].command], {
    env: { XDG_CACHE_HOME: tempDir() },
  });
  shell.child.stdin.end(
    JSON.stringify({ session_id: 'shell', hook_event_name: 'PostToolUse', ...bash('t1') }),
  );
  await shell;
  await expect
    .poll(() => server.get(`/v1/sessions/shell/context?project=${encodeURIComponent(project)}`))
    .toMatchObject({ call_index: 1 });
});

test('the built hook imports only its own code, so it cannot load native code', () => {
  const code = readFileSync(BIN, 'utf8');
  expect(code).toContain('function runHook');
  // The other commands, and the mask that only the spool needs, are loaded when they are wanted.
  const loaded = [...code.matchAll(/\b(?:import|require)\("(.*?)"\)/g)].map(([, name]) => name);
  expect(loaded).toEqual([expect.stringMatching(/^\.\/masked-line-/), './program.mjs']);
  const sources = [...code.matchAll(/^\/\/#region (?!services\/hook\/)(.*)/gm)].map(([, source]) => source);
  expect(sources.sort()).toEqual([
    'libs/events/src/service-tier/index.ts',
    'libs/formats/src/readers/claude-code/prompts.ts',
    'libs/formats/src/readers/claude-code/usage.ts',
    'libs/formats/src/readers/codex/rules.ts',
    'libs/formats/src/readers/copilot/rules.ts',
    'libs/formats/src/readers/gemini/rules.ts',
    'libs/formats/src/readers/hook-ids.ts',
    'libs/formats/src/readers/light-pick.ts',
    'libs/formats/src/readers/opencode/rules.ts',
    'libs/formats/src/readers/qwen/rules.ts',
    'services/cli/src/main.ts',
  ]);
});

test('notes that the first release wrote are read on', async () => {
  const { hook, cache } = claude('upgraded');
  const folder = join(cache, 'trimtab', 'hook', 'v1', '55f641e93c7e6689');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'progress.json'), '{"transcript_bytes":0,"prompt":"p1","iteration":7}');
  writeFileSync(join(folder, 'calls-0844ecd6f41118a7'), '');
  await hook('PostToolBatch', { tool_calls: [bash('t1'), bash('t2')] });
  await hook('SessionEnd');
  expect(await eventsOf('upgraded', 'session_ended')).toMatchObject([
    { type: 'tool_invoked', call_id: 't2', iteration: 7 },
    { type: 'iteration_ended', iteration: 7 },
    { type: 'session_ended', event_id: 'end:p1' },
  ]);
});
