import { beforeAll, expect, test } from 'vitest';
import { retrieveExamples } from '../../libs/sdk/src/examples.ts';
import { until } from '../rig/index.ts';
import { up } from './harness.ts';

const call = (name, params, output = 'ok', success = true) => ({
  type: 'tool_invoked',
  name,
  params,
  output,
  success,
});
const RUNS = {
  fixed: [
    { type: 'session_started', task: 'Fix the login timeout' },
    call('bash', { command: 'ls' }),
    call('bash', { command: 'cat README.md' }),
    call('edit', { path: 'wrong.py', content: 'x' }, 'No such file', false),
    call('edit', { path: 'login.py', content: 'TIMEOUT = 30' }),
    call('bash', { command: 'pytest' }, '1 passed'),
    call('bash', { command: 'git diff' }),
    { type: 'message', role: 'assistant', content: 'It waits longer now.' },
    { type: 'message', role: 'user', content: 'Now tidy up' },
    call('bash', { command: 'rm notes.txt' }),
    { type: 'session_ended', stop_reason: 'end_turn' },
  ],
  failed: [
    { type: 'session_started', task: 'Translate the landing page to German' },
    call('read_file', { path: 'index.html' }),
    { type: 'session_ended', status: 'failed', stop_reason: 'error' },
  ],
};

let server;
const textsFor = async (prompt, options) =>
  (await retrieveExamples(prompt, { url: server.url, timeoutMs: 60_000, ...options })).map((example) =>
    example.format(),
  );

beforeAll(async () => {
  server = await up();
  await server.send(
    Object.entries(RUNS).flatMap(([session_id, events]) => events.map((event) => ({ ...event, session_id }))),
  );
  await until('both runs to be captured', async () => (await server.list('/v1/trajectories')).length === 2);
});

test('by default an example shows the first turns, and on request those that did the work', async () => {
  expect(await textsFor('login timeout')).toEqual([expect.stringMatching(/"ls".*cat README/s)]);
  expect(await textsFor('login timeout', { steps: 'key' })).toEqual([
    [
      'Past prompt: Fix the login timeout',
      '  tool_call edit: {"path":"login.py","content":"TIMEOUT = 30"}',
      '  tool_call bash: {"command":"pytest"}',
      '  tool_result bash: 1 passed',
      '  reply: It waits longer now.',
    ].join('\n'),
  ]);
});

test('an example from a failed run says so', async () => {
  expect(await textsFor('Translate the pricing page')).toEqual([
    expect.stringMatching(/\n {2}outcome: this run failed$/),
  ]);
});

test('a prompt that shares only function words finds none, unless any match is asked for', async () => {
  expect(await textsFor('Book the flight to Paris')).toEqual([]);
  expect((await textsFor('Book the flight to Paris', { minMatch: 0 })).join()).toContain('German');
});
