import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { inHoldout } from '@trimtab/memory';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BIN, httpClient, MODES, parseLines, trimtab, up, upIn } from './harness.ts';
import { SECRET } from './memory/runs.ts';

const ERROR = "ModuleNotFoundError: No module named 'yaml'";
const FIX = `pip install pyyaml --token ${SECRET}`;
const bash = (command, output = '', success = true) => ({
  type: 'tool_invoked',
  name: 'bash',
  params: { command },
  output,
  success,
});
const fails = (id) => bash(`python ${id}.py`, `Traceback (most recent call last):\n${ERROR}`, false);
const opening = (id, agent_id = 'coder') => [
  { type: 'session_started', agent_id, task: `Write ${id}` },
  fails(id),
];
const mending = (id) => [bash('ls', 'README.md'), bash(FIX, 'Installed'), bash(`python ${id}.py`, 'done')];
const inSession = (session_id, events) => events.map((event) => ({ ...event, session_id }));

async function teach(client, ids = ['first', 'second']) {
  for (const id of ids) await client.send(inSession(id, [...opening(id), ...mending(id)]));
  await expect.poll(async () => (await client.list('/v1/lessons'))[0]?.worked).toBe(ids.length);
  return (await client.list('/v1/lessons'))[0];
}

/** Records events, and asks once, as an agent does before its next prompt. */
async function step(client, id, events, query = '') {
  const { event_ids } = await client.send(inSession(id, events));
  return client.get(`/v1/sessions/${id}/context?after=${event_ids.at(-1)}&wait_ms=10000${query}`);
}

describe.each(MODES)('in %s mode', (mode) => {
  let started;
  const serverOf = (context) => {
    started ??= upIn(mode, context);
    return started;
  };
  const inProject = async (context, project) =>
    httpClient((await serverOf(context)).url, { 'trimtab-project': project });

  test('a run that is graded as a failure no longer teaches', async (context) => {
    const graded = await inProject(context, 'graded');
    await teach(graded);
    await graded.request('POST', '/v1/sessions/first/verdict', { outcome: 'failure' });
    await expect.poll(() => graded.list('/v1/lessons')).toEqual([]);
  });

  test('the very next prompt has the lesson, masked and once, and no other project does', async (context) => {
    const shop = await inProject(context, 'shop');
    const lesson = await teach(shop);
    expect(lesson).toMatchObject({ tool: 'bash', error: ERROR, tasks: 2, session_ids: ['second', 'first'] });

    const first = await step(shop, 'third', opening('third'), '&since=0');
    expect(first.context).toMatch(/### Lesson \[info\].*second.*first.*pip install pyyaml/s);
    expect(JSON.stringify([first, lesson])).not.toMatch(new RegExp(`${SECRET}|README`));
    expect(await step(shop, 'third', [fails('third')], `&since=${first.cursor}`)).toMatchObject({
      context: '',
      cursor: first.cursor,
    });
    expect((await step(shop, 'third', mending('third'))).context).toBe('');
    await expect
      .poll(() => shop.list('/v1/lessons'))
      .toMatchObject([{ id: lesson.id, worked: 3, helped: 1, missed: 0 }]);
    await expect
      .poll(() => shop.list('/v1/sessions/third/assessments'))
      .toMatchObject([{ observer_name: 'Lesson', severity: 'info', call_index: 1 }]);

    const bank = await inProject(context, 'bank');
    expect((await step(bank, 'third', opening('third'))).context).toBe('');
    expect((await bank.request('DELETE', `/v1/lessons/${lesson.id}`)).status).toBe(404);
  });

  test('an agent that never asks finds it among the assessments, and imported history gets none', async (context) => {
    const client = await inProject(context, 'quiet');
    await teach(client);
    await client.send(
      inSession('old', opening('old')).map((event) => ({ ...event, timestamp: '2026-01-05T10:00:00Z' })),
    );
    await client.send(inSession('live', opening('live')));
    await expect
      .poll(() => client.list('/v1/sessions/live/assessments').catch(() => []))
      .toMatchObject([{ observer_name: 'Lesson' }]);
    await expect.poll(() => client.list('/v1/sessions/old/events').catch(() => [])).toHaveLength(2);
  });

  test('a lesson that does not help is retired', async (context) => {
    const client = await inProject(context, 'retired');
    await teach(client);
    for (const id of ['a', 'b', 'c']) {
      expect((await step(client, id, opening(id))).context).toContain('### Lesson');
      await step(client, id, [fails(id)]);
    }
    await expect.poll(() => client.list('/v1/lessons')).toMatchObject([{ missed: 3, retired: true }]);
    expect((await step(client, 'd', opening('d'))).context).toBe('');
  });

  test('it goes with its runs', async (context) => {
    const client = await inProject(context, 'erased');
    await teach(client);
    await client.request('DELETE', '/v1/sessions/first');
    await expect.poll(() => client.list('/v1/lessons')).toEqual([]);
    expect((await step(client, 'third', opening('third'))).context).toBe('');
  });

  test('at_call gives each block as it stood, the lesson too', async (context) => {
    const client = await inProject(context, 'past');
    await teach(client);
    const blocks = [(await step(client, 's', opening('s'))).context];
    for (const call of [fails('s'), fails('s'), fails('s'), ...mending('s')])
      blocks.push((await step(client, 's', [call])).context);
    expect(new Set(blocks).size).toBeGreaterThan(2);
    const at = (call) => client.get(`/v1/sessions/s/context?at_call=${call}`);
    await expect.poll(() => at(blocks.length)).toMatchObject({ caught_up: true });
    for (const [index, block] of blocks.entries())
      expect(await at(index + 1)).toEqual({ context: block, call_index: index + 1, caught_up: true });
    expect(await at(0)).toEqual({ context: '', call_index: 0, caught_up: true });
    expect(await at(99)).toMatchObject({ call_index: blocks.length, caught_up: false });
    for (const query of ['at_call=1&since=0', 'since=later', 'at_call=20001'])
      expect((await client.request('GET', `/v1/sessions/s/context?${query}`)).status, query).toBe(400);
  });
});

test('calls that come one by one across a restart teach what a rebuild does, and a deletion outlasts it', async () => {
  let server = await up();
  for (const id of ['first', 'second']) await server.send(inSession(id, opening(id)));
  await server.list('/v1/lessons');
  await server.stop('SIGKILL');
  server = await up({ data: server.data });
  for (const id of ['first', 'second']) {
    for (const call of mending(id)) {
      await server.send(inSession(id, [call]));
      await server.list('/v1/lessons');
    }
  }
  await step(server, 'third', opening('third'));
  const other = httpClient(server.url, { 'trimtab-project': 'other' });
  const { id } = await teach(other);
  expect(await server.trimtab(['lessons', 'delete', id, '--project', 'other'])).toMatchObject({ code: 0 });
  expect((await step(other, 'third', opening('third'))).context).toBe('');
  const everything = async () => [
    parseLines((await server.trimtab(['lessons', '--json'])).stdout),
    await server.list('/v1/sessions/third/assessments'),
    (await server.get('/v1/sessions/third/context')).context,
    (await server.trimtab(['lessons', '--project', 'other'])).stderr,
  ];
  const before = await everything();
  expect(before).toMatchObject([
    [{ worked: 2 }],
    [{ observer_name: 'Lesson' }],
    expect.stringContaining('pyyaml'),
    expect.stringContaining('no lessons'),
  ]);
  expect((await server.trimtab(['lessons', '--error', ERROR])).stdout).toMatch(
    /bash: Module.*\n {4}bash: pip install pyyaml.*\n {2}Worked in 2 runs/,
  );

  await server.stop();
  expect(await trimtab(['rebuild', '--data', server.data])).toMatchObject({ code: 0 });
  server = await up({ data: server.data });
  await expect.poll(everything).toEqual(before);
});

test('lessons can be kept within an agent id, and have a holdout that at_call enrols nobody in', async () => {
  const server = await up({ settings: { lessons: { scope: 'agent' }, holdout: { lessons: 0.5 } } });
  expect(await teach(server)).toMatchObject({ agent_id: 'coder' });
  const ids = Array.from({ length: 40 }, (_, at) => `s${at}`);
  const isWithheld = (session_id) => inHoldout('lessons', { project: 'default', session_id }, 0.5);
  const [[given, stranger, looked], [withheld]] = [
    ids.filter((id) => !isWithheld(id)),
    ids.filter(isWithheld),
  ];
  expect((await step(server, given, opening(given))).context).toContain('### Lesson');
  expect((await step(server, stranger, opening(stranger, 'reviewer'))).context).toBe('');
  expect((await step(server, withheld, opening(withheld))).context).toBe('');
  await step(server, looked, opening(looked), '&at_call=1');
  await server.list('/v1/lessons');
  expect((await server.get('/v1/report')).holdouts.lessons.cohorts).toMatchObject([
    { label: 'lessons given', sessions: 1 },
    { label: 'lessons withheld', sessions: 1 },
  ]);
  expect(await server.list(`/v1/sessions/${withheld}/assessments`)).toEqual([]);
});

test('turned off, none is given, and the command says why', async () => {
  const taught = await up();
  await teach(taught);
  await taught.stop();
  const server = await up({ data: taught.data, env: { TRIMTAB_LESSONS_ENABLED: 'false' } });
  expect((await step(server, 'third', opening('third'))).context).toBe('');
  expect((await server.trimtab(['lessons'])).stderr).toContain('lessons.enabled');
});

test('a lesson goes when its runs expire', async () => {
  const taught = await up();
  await teach(taught);
  await taught.stop();
  // The shortest retention is over an hour, so the rows are made older instead.
  const warehouse = await openEmbeddedWarehouse({ path: join(taught.data, 'warehouse') });
  await warehouse.command(
    'CREATE TABLE aged ENGINE = Memory AS SELECT * REPLACE (received_at - INTERVAL 2 DAY AS received_at) FROM failures',
  );
  for (const sql of ['TRUNCATE TABLE failures', 'INSERT INTO failures SELECT * FROM aged', 'DROP TABLE aged'])
    await warehouse.command(sql);
  await warehouse.close();
  const kept = await up({ data: taught.data, settings: { retention_days: 3 } });
  expect(await kept.list('/v1/lessons')).toHaveLength(1);
  await kept.stop();
  const server = await up({ data: taught.data, settings: { retention_days: 1 } });
  await expect.poll(() => server.list('/v1/lessons')).toEqual([]);
});

test('over MCP, an agent asks about an error and reads the run around a hit', async () => {
  const server = await up();
  await teach(server);
  const mcp = new Client({ name: 'test', version: '1' });
  await mcp.connect(
    new StdioClientTransport({ command: process.execPath, args: [BIN, 'mcp', '--url', server.url] }),
  );
  onTestFinished(() => mcp.close());
  const ask = async (name, args) => (await mcp.callTool({ name, arguments: args })).content[0].text;

  const { results } = JSON.parse(await ask('ask_about_error', { error: ERROR, command: 'python app.py' }));
  expect(results).toMatchObject([{ steps: expect.stringContaining('pip install pyyaml'), worked: 2 }]);
  expect(await ask('ask_about_error', { error: 'AssertionError' })).toContain('too general');

  const [{ record }] = JSON.parse(await ask('search_history', { query: 'ModuleNotFoundError' })).results;
  const { turns } = JSON.parse(
    await ask('read_run', { session_id: record.session_id, turn_idx: record.turn_idx, before: 1, after: 3 }),
  );
  expect(turns.map(({ content }) => content)).toEqual(
    ['python', 'ModuleNot', 'ls', 'README', 'pyyaml'].map((part) => expect.stringContaining(part)),
  );
  expect(await ask('read_run', { session_id: 'nobody' })).toContain('no session');
});
