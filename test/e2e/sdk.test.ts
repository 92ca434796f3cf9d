import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { inline, Trimtab } from '@trimtab/sdk';
import { beforeAll, expect, test } from 'vitest';
import { freePort, needTools, ROOT, startProxy } from '../rig/index.ts';
import { CORPUS, hasCorpus, parseLines, up } from './harness.ts';

const PATIENT = { contextTimeoutMs: 30_000, flushTimeoutMs: 30_000 };
const search = { name: 'search', params: { pattern: 'retry' }, output: 'No file mentions retry.' };
let server: Awaited<ReturnType<typeof up>>;

beforeAll(async () => {
  server = await up();
});

function client(options = {}) {
  const problems = [];
  const trimtab = new Trimtab({
    url: server.url,
    onProblem: (one) => problems.push(one),
    ...PATIENT,
    ...options,
  });
  return { trimtab, problems };
}

/** Gives the events to the server and to the inline fold, and holds each step's block and every assessment equal. */
async function expectAlike(events, session_id) {
  const made = [];
  const remote = client();
  const local = client({ transport: inline({ onAssessment: (one) => made.push(one) }) });
  const [there, here] = [remote, local].map(({ trimtab }) => trimtab.resume({ session_id }));
  for (const event of events) {
    there.record(event);
    here.record(event);
    if (event.type === 'tool_invoked') expect(await there.context()).toBe(await here.context());
  }
  await remote.trimtab.close();
  const byId = (list) => list.toSorted((a, b) => a.assessment_id.localeCompare(b.assessment_id));
  const stored = async () =>
    byId(await server.list(`/v1/sessions/${encodeURIComponent(session_id)}/assessments`).catch(() => []));
  await expect.poll(stored).toMatchObject(byId(made));
  expect([...remote.problems, ...local.problems]).toEqual([]);
  return made;
}

test('inline and the server make the same assessments, with the same ids, masks and prices', async () => {
  const secret = `ghp_${'a1B2'.repeat(9)}`;
  const call = {
    type: 'tool_invoked',
    name: 'bash',
    params: { command: `git push ${secret}` },
    output: 'fatal: denied',
    success: false,
  };
  const reply = { type: 'llm_called', model: 'gpt-4o', prompt_tokens: 60_000, completion_tokens: 100 };
  const story = [
    { type: 'session_started', budget: { max_cost_usd: 1 } },
    ...Array(12).fill([reply, call]).flat(),
  ];
  const events = story.map((event, i) => ({ ...event, event_id: `e${i}`, timestamp: 1_790_000_000 + i }));
  const made = await expectAlike([...events.slice(0, 5), ...events], 'a/b ü?');
  expect(made.map(({ observer_name }) => observer_name)).toEqual(
    expect.arrayContaining(['Stall', 'Resources']),
  );
  expect(JSON.stringify(made)).toContain('[masked');
  expect(JSON.stringify(made)).not.toContain(secret);
});

test.runIf(hasCorpus)('they agree on real runs too', async () => {
  needTools('xz');
  const bytes = execFileSync('xz', ['-dc', join(CORPUS, 'events', 'swe.jsonl.xz')], { maxBuffer: 2 ** 30 });
  const events = parseLines(bytes.toString('utf8', 0, bytes.indexOf('\n', 2_000_000)));
  const ids = [...new Set(events.map(({ session_id }) => session_id))].slice(0, 5);
  expect(ids.length).toBeGreaterThan(0);
  for (const id of ids) {
    const run = events.filter(({ session_id }) => session_id === id);
    await expectAlike(
      run.map((event, i) => ({ event_id: `e${i}`, timestamp: 1_790_000_000 + i, ...event })),
      id,
    );
  }
});

test('what is recorded during an outage counts once afterwards', async () => {
  const proxy = await startProxy(server.url);
  const { trimtab, problems } = client({ url: proxy.url });
  const session = trimtab.session();
  session.toolInvoked(search);
  await session.context();
  await proxy.cut();
  session.toolInvoked(search);
  session.toolInvoked(search);
  expect(await session.context()).toBe('');
  await proxy.mend();
  expect(await session.context()).toContain('_Generated after tool call #3_\n\n### Stall');
  expect(problems.map(({ code }) => code)).toEqual(['unavailable']);
  await trimtab.close();
  await proxy.stop();
});

test('the server answers a false claim once, and gives nothing while it is down', async () => {
  const proxy = await startProxy(server.url);
  const { trimtab, problems } = client({ url: proxy.url });
  const session = trimtab.session();
  const failing = { name: 'bash', params: { command: 'pytest' }, output: '1 failed', success: false };
  for (let i = 0; i < 3; i++) session.toolInvoked(failing);
  await session.context();
  await proxy.cut();
  expect(await session.beforeStop('All tests pass.')).toBe('');
  await proxy.mend();
  const advice = await session.beforeStop('All tests pass.');
  expect(advice.match(/^### .*/gm)).toEqual(['### Verification [warning]']);
  expect(await session.beforeStop('All tests pass.')).toBe('');
  expect((await session.advice()).match(/^### .*/gm)).toEqual(['### Stall [caution]']);
  expect(problems.map(({ code }) => code)).toEqual(['unavailable']);
  expect(await server.request('GET', `/v1/sessions/${session.id}/context?before_stop=info`)).toMatchObject({
    status: 400,
    body: { message: 'before_stop: needs since' },
  });
  await trimtab.close();
  await proxy.stop();
});

test('projects keep sessions of one name apart, and a key chooses its own', async () => {
  const apiKey = 'k'.repeat(32);
  const keyed = await up({ settings: { keys: [{ key: apiKey, project: 'blue', roles: ['ingest'] }] } });
  for (const options of [{ project: 'rød' }, { url: keyed.url, apiKey }]) {
    const { trimtab, problems } = client(options);
    const session = trimtab.session({ session_id: 'shared' });
    for (let i = 0; i < 3; i++) session.toolInvoked(search);
    expect(await session.context()).toContain('### Stall');
    expect([await trimtab.close(), problems]).toEqual([true, []]);
  }
  expect(await server.get('/v1/sessions/shared/context')).toMatchObject({ call_index: 0 });
  const { trimtab, problems } = client({ url: keyed.url, flushTimeoutMs: 1 });
  trimtab.session();
  expect(await trimtab.close()).toBe(false);
  expect(problems.at(-1).message).toMatch(/^1 event was not delivered: .* answered 401: /);
  await keyed.stop();
});

test('a session gets examples from earlier runs, and the retrieval is recorded for its turn', async () => {
  const { trimtab, problems } = client();
  const earlier = trimtab.session();
  earlier.message('user', 'Rotate the flamingo certificate');
  earlier.toolInvoked({ name: 'certbot', output: 'Renewed' });
  earlier.end();
  const session = trimtab.session();
  session.endTurn();
  await expect
    .poll(async () => (await session.examples('flamingo certificate')).map((one) => one.format()).join())
    .toContain('Renewed');
  await expect
    .poll(() => server.list(`/v1/sessions/${session.id}/events`).catch(() => []))
    .toContainEqual(
      expect.objectContaining({
        type: 'examples_retrieved',
        turn_idx: 1,
        retrieved_ids: [expect.any(String)],
      }),
    );
  expect([await trimtab.close(), problems]).toEqual([true, []]);
});

async function runScript(url, session_id, ending = '') {
  const source = `import { Trimtab } from '@trimtab/sdk';
    new Trimtab().session({ session_id: '${session_id}' }).toolInvoked({ name: 'tool' }); ${ending}`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', source], {
    cwd: join(ROOT, 'examples'),
    env: { TRIMTAB_URL: url },
  });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  return { code, stderr };
}

test('a script that forgets close() still delivers, and ends', async () => {
  expect(await runScript(server.url, 'forgetful')).toEqual({ code: 0, stderr: '' });
  await expect.poll(() => server.get('/v1/sessions/forgetful/context')).toMatchObject({ call_index: 1 });
});

test('a script that cannot deliver says so, and ends', async () => {
  expect(await runScript(`http://127.0.0.1:${await freePort()}`, 'alone')).toEqual({
    code: 0,
    stderr: expect.stringMatching(/trimtab: 2 events were not delivered: no answer from .*ECONNREFUSED/),
  });
  expect(await runScript(server.url, 'hasty', 'process.exit()')).toEqual({
    code: 0,
    stderr:
      'trimtab: 2 events were not delivered: the process ended first; await close() before process.exit()\n',
  });
});
