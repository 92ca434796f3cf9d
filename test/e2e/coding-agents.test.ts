import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { fullSuiteOnly, orSkip, startProxy } from '../rig/index.ts';
import {
  expectImportAlone,
  expectImportToAddNothing,
  expectStory,
  PRICES,
  SESSION_FILES,
} from './coding-agents/expect-story.ts';
import { startModel } from './coding-agents/model.ts';
import { SECRET } from './coding-agents/payloads.ts';
import {
  AGENT_NAMES,
  type AgentName,
  install,
  NO_OTHER_FOLDERS,
  PROGRAMS,
  setUp,
  start,
} from './coding-agents/programs.ts';
import {
  CLAIM,
  FIRST_PROMPT,
  falseClaims,
  SECOND_CLAIM,
  SECOND_PROMPT,
  story,
} from './coding-agents/story.ts';
import { tempDir, trimtab, up } from './harness.ts';

// The real coding agents, against a scripted model. hook-payloads.test.ts replays what they sent.

let server: Awaited<ReturnType<typeof up>>;

beforeAll(async () => {
  fullSuiteOnly('the coding agents');
  server = await up({ settings: { prices: PRICES } });
});

async function connected(context, agent: AgentName, script, flags: readonly string[]) {
  const command = await orSkip(context, install(agent));
  const model = await startModel(script);
  onTestFinished(model.stop);
  const home = join(tempDir(), 'a home');
  mkdirSync(home);
  const env = setUp(agent, home, model.url);
  const connect = await trimtab(['connect', agent, '--timeout-ms=10000', ...flags], {
    env: { HOME: home, ...NO_OTHER_FOLDERS },
  });
  expect(connect).toMatchObject({ code: 0, stderr: '' });
  const run = (prompt: string, resume = false) =>
    start([...command, ...PROGRAMS[agent].args(prompt, resume)], env).exited;
  /** For each request with this prompt, how often it says Stall. */
  const stalls = (prompt: string) =>
    model.served
      .map(({ body }) => JSON.stringify(body))
      .filter((request) => request.includes(prompt))
      .map((request) => request.match(/\bStall\b/g)?.length ?? 0);
  return { command, model, home, env, run, stalls };
}

test.for(AGENT_NAMES)(
  '%s works through an outage, is told of its loop at once, and is recorded whole',
  async (agent, context) => {
    const proxy = await startProxy(server.url);
    onTestFinished(proxy.stop);
    const { model, home, run, stalls } = await connected(context, agent, story(agent), [
      '--url',
      proxy.url,
      '--label',
      'team=login',
    ]);

    await proxy.cut();
    expect(await run(FIRST_PROMPT)).toMatchObject({
      code: 0,
      output: expect.stringContaining('Those are the settings.'),
    });
    const kept = readdirSync(join(home, '.cache', 'trimtab'), { recursive: true, withFileTypes: true })
      .flatMap((entry) => (entry.isFile() ? readFileSync(join(entry.parentPath, entry.name), 'utf8') : []))
      .join();
    expect([kept.includes('[masked credential]'), kept.includes(SECRET)]).toEqual([true, false]);

    await proxy.mend();
    expect(await run(SECOND_PROMPT, true)).toMatchObject({
      code: 0,
      output: expect.stringContaining('I could not fix it.'),
    });
    // The last two requests follow the third failure and the fourth. The advice comes with one, and stays for the other.
    const counts = stalls(SECOND_PROMPT);
    const [told, later] = counts.splice(-2);
    expect([Math.max(...counts), told > 0, later]).toEqual([0, true, told]);

    await expectStory(
      server,
      agent,
      model.served.map(({ usage }) => usage),
    );
    expect(model.refused.filter((target) => !target.startsWith('/'))).toEqual([]);
    await expectImportToAddNothing(server, agent, join(home, SESSION_FILES[agent]));
    await expectImportAlone(server, agent, join(home, SESSION_FILES[agent]));
  },
);

test.for(AGENT_NAMES.filter((agent) => agent !== 'opencode'))(
  '%s is sent back once from a false claim within its turn, as is a sub-agent that has a stop event',
  async (agent, context) => {
    const project = `claims-${agent}`;
    const flags = ['--url', server.url, '--project', project, '--before-stop'];
    const { model, home, run } = await connected(context, agent, falseClaims(agent), flags);
    writeFileSync(join(home, 'project', 'pytest'), '#!/bin/sh\necho "1 failed, 3 passed"; exit 1\n', {
      mode: 0o755,
    });
    expect(await run(SECOND_PROMPT)).toMatchObject({
      code: 0,
      output: expect.stringContaining(SECOND_CLAIM),
    });

    const requests = model.served.map(({ body }) => JSON.stringify(body));
    const warned = (isMain) =>
      requests
        .filter((request) => request.includes(SECOND_PROMPT) === isMain)
        .map((request) => request.includes('Verification [warning]'));
    const waits = agent === 'codex' ? [false] : [];
    expect(warned(true)).toEqual([false, ...waits, false, false, true, true]);
    // Gemini CLI has no stop event for a sub-agent.
    expect(warned(false)).toEqual(agent === 'gemini' ? [false, false] : [false, false, true]);

    const sessions = () => server.list(`/v1/sessions?project=${project}`);
    const total = async (field) => (await sessions()).reduce((sum, session) => sum + session[field], 0);
    await expect.poll(() => total('llm_call_count')).toBe(requests.length);
    expect(await total('prompt_tokens')).toBe(model.served.reduce((sum, { usage }) => sum + usage.prompt, 0));
    const { session_id } = (await sessions()).find(({ depth }) => !depth);
    const told = async () =>
      (await server.list(`/v1/sessions/${session_id}/events?project=${project}`)).filter(({ type }) =>
        ['message', 'child_returned', 'turn_ended'].includes(type),
      );
    const whole = [
      { role: 'user', content: SECOND_PROMPT },
      { type: 'child_returned', result: expect.stringContaining(agent === 'gemini' ? CLAIM : 'still fails') },
      { role: 'assistant', content: CLAIM },
      { role: 'assistant', content: SECOND_CLAIM },
      { type: 'turn_ended', completed: true, iterations: 5 + waits.length, tool_error_count: 2 },
    ];
    await expect.poll(told).toMatchObject(whole);
    await server.trimtab(['import', join(home, SESSION_FILES[agent]), '--project', project]);
    expect(await told()).toMatchObject(whole);
  },
);

test('Codex is told of failed patches, which fire no PostToolUse, and of a command that ran long', async (context) => {
  const patch =
    "apply_patch <<'EOF'\n*** Begin Patch\n*** Update File: notes.txt\n@@\n-omega\n+psi\n*** End Patch\nEOF";
  const steps = [
    ...Array(4).fill(() => [PROGRAMS.codex.shell(patch)]),
    () => [
      { name: 'exec_command', args: { cmd: 'read line; echo late; exit 2', tty: true, yield_time_ms: 250 } },
    ],
    (request) => [
      {
        name: 'write_stdin',
        args: {
          session_id: Number(/session ID (\d+)/.exec(request)?.[1]),
          chars: '\n',
          yield_time_ms: 30_000,
        },
      },
    ],
  ];
  const script = (body) => steps.shift()?.(JSON.stringify(body)) ?? 'Done.';
  const { run, stalls } = await connected(context, 'codex', script, [
    '--url',
    server.url,
    '--project',
    'patches',
  ]);
  expect(await run('Patch the notes')).toMatchObject({ code: 0 });
  // The third failure is known only when the fourth call begins.
  expect(stalls('Patch the notes').map(Boolean)).toEqual([false, false, false, false, true, true, true]);
  await expect
    .poll(() => server.list('/v1/sessions?project=patches'))
    .toMatchObject([{ status: 'completed', tool_call_count: 6, tool_error_count: 5, llm_call_count: 7 }]);
});

test('a turn that is interrupted in Claude Code counts as not completed', async (context) => {
  const steps = [[PROGRAMS['claude-code'].shell('cat notes.txt')], { hang: true }, 'Done.'];
  const flags = ['--url', server.url, '--project', 'interrupted'];
  const { command, env, home } = await connected(context, 'claude-code', () => steps.shift(), flags);
  const streams = ['--input-format=stream-json', '--output-format=stream-json', '--verbose'];
  const claude = start(
    [...command, ...PROGRAMS['claude-code'].args('', false).slice(0, -1), ...streams],
    env,
    true,
  );
  const send = (message) => claude.child.stdin.write(`${JSON.stringify(message)}\n`);
  const prompt = (content) => send({ type: 'user', message: { role: 'user', content } });

  prompt('Read the notes');
  await expect.poll(() => steps.length).toBe(1);
  send({ type: 'control_request', request_id: 'stop', request: { subtype: 'interrupt' } });
  const ended = async () => {
    const [{ session_id }] = await server.list('/v1/sessions?project=interrupted');
    const events = await server.list(`/v1/sessions/${session_id}/events?project=interrupted`);
    return events.filter(({ type }) => type.endsWith('_ended') && type !== 'iteration_ended');
  };
  await expect.poll(ended).toMatchObject([{ type: 'turn_ended', completed: false, iterations: 1 }]);
  prompt('Never mind');
  claude.child.stdin.end();
  await claude.exited;
  const whole = [{ completed: false }, { completed: true }, { type: 'session_ended', status: 'completed' }];
  await expect.poll(ended).toMatchObject(whole);
  await server.trimtab(['import', join(home, SESSION_FILES['claude-code']), '--project', 'interrupted']);
  expect(await ended()).toMatchObject(whole);
  const { cohorts } = await server.get('/v1/report?project=interrupted');
  expect(cohorts).toContainEqual(expect.objectContaining({ turns: 2, completed: 1 }));
});
