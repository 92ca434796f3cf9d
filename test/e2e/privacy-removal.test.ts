import { Redis } from 'ioredis';
import kafkajs from 'kafkajs';
import { expect, test } from 'vitest';
import { MODES, trimtab, up, upIn } from './harness.ts';
import { failingRun, holding, inspect, isStored } from './privacy-stores.ts';

const DAY_MS = 86_400_000;
const daysAgo = (days) => ({
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(`const now = Date.now; Date.now = () => now() - ${days * DAY_MS}`)}`,
});
const statusOf = async (server, path) => (await server.request('GET', path)).status;

test.for(MODES)(
  'in %s mode an erased session stays gone, through a late repeat and a rebuild',
  async (mode, context) => {
    const server = await upIn(mode, context);
    const doomed = failingRun('doomed', 'feed the okapi');
    await server.send([...doomed, ...failingRun('kept', 'feed the tapir')]);
    await server.send(
      failingRun('doomed', 'feed the tapir').map((event) => ({ ...event, project: 'other' })),
    );
    await server.request('POST', '/v1/trajectories', {
      agent_id: 'coder',
      session_id: 'doomed',
      data: { note: 'okapi' },
    });
    for (const id of ['doomed', 'kept']) await expect.poll(() => isStored(server, id)).toBe(true);

    expect(await server.trimtab(['erase', 'doomed', 'mistyped'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/no session "mistyped"\. Nothing was erased/),
    });
    expect(await server.trimtab(['erase', 'doomed'])).toMatchObject({
      code: 0,
      stdout: 'Erasing doomed\n',
      stderr: expect.stringContaining('The log keeps the events, unmasked, for ever'),
    });
    await expect.poll(() => statusOf(server, '/v1/sessions/doomed')).toBe(404);

    // An id can be erased before its events come. They are dropped, like repeats and new events of an old one.
    expect((await server.request('DELETE', '/v1/sessions/early')).status).toBe(202);
    const late = doomed.map((event) => ({ ...event, event_id: `late-${event.event_id}` }));
    await server.send([
      ...doomed,
      ...late,
      ...failingRun('early', 'feed the okapi'),
      ...failingRun('last', 'feed the tapir'),
    ]);
    await expect.poll(() => isStored(server, 'last')).toBe(true);
    await expect
      .poll(async () => (await server.request('POST', '/v1/turns/search', { query: 'okapi' })).body.results)
      .toEqual([]);
    expect(await server.contextAfter('doomed', 'late-e1')).toEqual({
      context: '',
      call_index: 0,
      caught_up: true,
    });
    expect(await statusOf(server, '/v1/sessions/doomed?project=other')).toBe(200);
    await server.stop();

    async function expectErased() {
      const { tables, states, topics } = await inspect(server, ['doomed', 'early', 'kept']);
      expect(holding(tables, /okapi/)).toEqual([]);
      expect(holding(tables, /"project":"default","session_id":"(doomed|early)"/)).toEqual([
        'erased_sessions',
      ]);
      expect(states.map((state) => state.length > 0)).toEqual([false, false, true]);
      // The log keeps the session until retention drops it, as the docs say.
      expect(holding(topics, /okapi/)).toEqual(['events', 'assessments']);
      return holding(tables, /tapir/);
    }

    const kept = await expectErased();
    expect(kept).toEqual(expect.arrayContaining(['stored_events', 'stored_sessions', 'stored_assessments']));
    expect(await trimtab(['rebuild', '--data', server.data], { env: server.env })).toMatchObject({ code: 0 });
    expect(await expectErased()).toEqual(kept);
  },
);

test.for(MODES)('in %s mode what is older than retention_days goes', async (mode, context) => {
  const past = await upIn(mode, context, { env: daysAgo(3) });
  await past.send(failingRun('old', 'feed the okapi'));
  await expect.poll(() => isStored(past, 'old')).toBe(true);
  // The local log keeps what a worker has not read, however old, and the curator's own events come last.
  await expect
    .poll(() => past.list('/v1/trajectories'))
    .toMatchObject([{ searchable_summary: expect.any(String) }]);
  await expect.poll(() => past.get('/metrics')).not.toMatch(/^trimtab_lag_records\S* [1-9]/m);
  await past.stop();

  const server = await up({
    data: past.data,
    env: { ...past.env, NODE_OPTIONS: '' },
    settings: { retention_days: 2 },
  });
  // Age counts from arrival, so an old run that is imported today stays.
  await server.send(
    failingRun('new', 'feed the tapir').map((event) => ({ ...event, timestamp: '2020-01-01' })),
  );
  await expect.poll(() => isStored(server, 'new')).toBe(true);
  await expect
    .poll(async () => (await server.list('/v1/sessions')).map(({ session_id }) => session_id))
    .toEqual(['new']);
  await expect.poll(() => server.list('/v1/trajectories?session_id=old')).toEqual([]);
  await server.stop();

  const { tables, states, topics } = await inspect(server, ['old', 'new']);
  expect(holding(tables, /okapi/)).toEqual([]);
  // The curator's finished jobs hold ids alone, and expire by a rule of their own.
  expect(holding({ ...tables, curator_jobs: '' }, /"session_id":"old"/)).toEqual([]);
  expect(holding(tables, /tapir/)).toContain('stored_events');
  if (mode === 'local') {
    expect(states.map((state) => state.length > 0)).toEqual([false, true]);
    expect([holding(topics, /okapi/), holding(topics, /tapir/)]).toEqual([[], ['events', 'assessments']]);
    return;
  }

  // Kafka and Redis go by their own clocks, so here the settings that they were given are checked.
  const { TRIMTAB_NAMESPACE: namespace, TRIMTAB_KAFKA_BROKERS, TRIMTAB_REDIS_URL } = server.env;
  const admin = new kafkajs.Kafka({
    brokers: [TRIMTAB_KAFKA_BROKERS],
    logLevel: kafkajs.logLevel.NOTHING,
  }).admin();
  const redis = new Redis(TRIMTAB_REDIS_URL);
  context.onTestFinished(async () => void (await Promise.all([admin.disconnect(), redis.quit()])));
  await admin.connect();
  const { resources } = await admin.describeConfigs({
    resources: ['events', 'assessments', 'dead-letters'].map((topic) => ({
      type: kafkajs.ConfigResourceTypes.TOPIC,
      name: `${namespace}.${topic}`,
      configNames: ['retention.ms'],
    })),
  });
  expect(resources.map(({ configEntries }) => Number(configEntries[0].configValue) / DAY_MS)).toEqual([
    2, 2, 2,
  ]);
  const keys = await redis.keys(`${namespace}:*:new*`);
  expect(await Promise.all(keys.map(async (key) => Math.round((await redis.pttl(key)) / DAY_MS)))).toEqual([
    2, 2,
  ]);
});

test('a session stays erased through a rebuild once the log has dropped its erasure, and the log has a retention of its own', async () => {
  const past = await up({ env: daysAgo(3) });
  await past.send([...failingRun('doomed', 'feed the okapi'), ...failingRun('kept', 'feed the tapir')]);
  await expect.poll(() => isStored(past, 'kept')).toBe(true);
  await past.trimtab(['erase', 'doomed']);
  await expect.poll(() => past.get('/metrics')).not.toMatch(/^trimtab_lag_records\S* [1-9]/m);
  await past.stop();

  const settings = { log_retention_days: 2 };
  const server = await up({ data: past.data, settings });
  await server.send(failingRun('doomed', 'feed the zebu').slice(0, -1));
  const { log_kept_until } = JSON.parse(
    (await server.trimtab(['erase', '--force', '--json', 'other'])).stdout,
  );
  expect((Date.parse(log_kept_until) - Date.now()) / DAY_MS).toBeCloseTo(2, 1);
  await server.stop();
  const { tables, topics } = await inspect(server);
  expect([holding(topics, /okapi|tapir/), holding(topics, /zebu/)]).toEqual([[], ['events']]);
  expect(holding(tables, /tapir/)).toContain('stored_events');

  expect(await trimtab(['rebuild', '--force', '--data', server.data], { env: server.env })).toMatchObject({
    code: 0,
  });
  const rebuilt = await up({ data: past.data, settings });
  expect(await rebuilt.get('/v1/sessions/doomed/context')).toMatchObject({ context: '', call_index: 0 });
  expect(await statusOf(rebuilt, '/v1/sessions/doomed')).toBe(404);
});

test('many sessions are erased with one rewrite of a table, those named . and .. too', async () => {
  const server = await up();
  const ids = ['.', '..', '-', ...Array.from({ length: 97 }, (_, at) => `s${at}`)];
  await server.send(
    [...ids, 'kept'].map((session_id) => ({ type: 'tool_invoked', session_id, name: session_id })),
  );
  for (const id of ids.slice(0, 3))
    expect(JSON.parse((await server.trimtab(['export', id])).stdout).name).toBe(id);

  expect(await server.trimtab(['erase', ...ids])).toMatchObject({
    code: 0,
    stdout: ids.map((id) => `Erasing ${id}\n`).join(''),
  });
  await expect.poll(() => server.list('/v1/sessions')).toMatchObject([{ session_id: 'kept' }]);
  const rewrites =
    "SELECT count() FROM system.mutations WHERE table = 'stored_events' AND command LIKE '%DELETE%'";
  expect((await server.trimtab(['sql', '--csv', rewrites])).stdout).toMatch(/\n1\r?\n$/);
});
