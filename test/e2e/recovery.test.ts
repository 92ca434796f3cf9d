import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fullSuiteOnly, ROOT, runTool, startProxy } from '../rig/index.ts';
import { clusterEnv, launch, MODES, parseLines, tempDir, tempFile, trimtab, up, upIn } from './harness.ts';

const MISBEHAVING = {
  observers: [{ use: 'stall' }, { use: join(ROOT, 'test/faults/misbehaving-observer.mjs') }],
};

const calls = (...names) =>
  names.map((name, at) => ({
    type: 'tool_invoked',
    session_id: 's',
    event_id: `e${at}`,
    name,
    success: false,
  }));

async function deadLetters({ data, env }) {
  const { stdout } = await trimtab(['dead-letters', 'list', '--json', '--data', data], { env });
  return parseLines(stdout);
}

async function expectMovedOn(server) {
  await expect
    .poll(() => server.get('/v1/sessions/s/context?after=e4'))
    .toEqual({ caught_up: true, call_index: 4, context: expect.stringContaining('Stall') });
  // Only the worker that could not take the record goes without it.
  await expect.poll(() => server.get('/v1/sessions/s')).toMatchObject({ tool_call_count: 5 });
  await expect.poll(() => server.get('/readyz')).toMatchObject({ ready: true });
  expect(await server.stop()).toMatchObject({ code: 0 });
}

test.for(MODES)(
  "in %s mode an event on which a user's observer never returns is dead-lettered",
  async (mode, context) => {
    const server = await upIn(mode, context, { settings: MISBEHAVING });
    await server.send(calls('a', 'hang', 'a', 'a', 'a'));
    await expectMovedOn(server);
    expect(await deadLetters(server)).toMatchObject([
      { reason: 'worker_hung', offset: 1, detail: expect.stringContaining('observer') },
    ]);
  },
);

test.for(MODES)(
  'in %s mode an event that kills the process is dead-lettered after a few starts',
  async (mode, context) => {
    fullSuiteOnly('five starts');
    const env = { TRIMTAB_KAFKA_SESSION_TIMEOUT_MS: '3000' };
    const first = await upIn(mode, context, { settings: MISBEHAVING, env });
    await first.send(calls('a', 'die', 'a', 'a', 'a')).catch(() => {});
    await first.exited;
    for (let deaths = 1; ; deaths++) {
      expect(deaths).toBeLessThanOrEqual(4);
      const next = launch(['up', '--data', first.data, '--port', '0'], { env: first.env });
      const isolated = await next.printed(/see dead letters/).catch(() => undefined);
      await next.stop();
      if (isolated) break;
    }
    await expectMovedOn(await up(first));
    expect(await deadLetters(first)).toMatchObject([
      { reason: 'worker_died', offset: 1, detail: expect.stringContaining('observer') },
    ]);
  },
);

test('a full disk is answered with 503 and named in /readyz, and work goes on when there is room', async (context) => {
  fullSuiteOnly('a small file system');
  const disk = tempDir();
  await runTool('mount', ['-t', 'tmpfs', '-o', 'size=64m', 'tmpfs', disk]).catch(() =>
    context.skip('mounting a tmpfs needs root on Linux'),
  );
  context.onTestFinished(() => runTool('umount', ['--lazy', disk]));
  const server = await up({ data: join(disk, 'data') });
  const events = Array.from({ length: 60 }, (_, at) => ({
    type: 'llm_called',
    session_id: 's',
    event_id: `e${at}`,
    cost_usd: 1,
    response: randomBytes(1 << (at % 16)).toString('hex'),
  }));
  const post = (some) => Promise.all(some.map((event) => server.request('POST', '/v1/events', event)));
  await post(events.slice(0, 10));
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(64 << 20))).toThrow(/ENOSPC/);

  const refused = [];
  for (const answer of [...(await post(events.slice(10, 35))), ...(await post(events.slice(35)))])
    if (answer.status !== 202) refused.push(`${answer.status} ${answer.headers.get('retry-after')}`);
  expect(new Set(refused)).toEqual(new Set(['503 1']));
  expect(await server.request('GET', '/readyz')).toMatchObject({
    status: 503,
    body: { problems: expect.arrayContaining([expect.stringMatching(/No space left|disk may be full/)]) },
  });

  rmSync(join(disk, 'filler'));
  await expect.poll(() => server.get('/readyz')).toMatchObject({ ready: true });
  await server.send(events);
  await expect
    .poll(() => server.get('/v1/sessions/s'))
    .toMatchObject({ llm_call_count: 60, cost_usd: 60, live: { cost_usd: 60 } });
  expect(await server.stop()).toMatchObject({ code: 0 });
});

/** Makes the command kill itself as it is about to empty that table. */
function killedAt(table) {
  const hook = `
    const { Session } = require('node:module').createRequire(${JSON.stringify(ROOT)})('chdb');
    const { queryAsync } = Session.prototype;
    Session.prototype.queryAsync = function (sql, ...rest) {
      if (/^TRUNCATE.*${table}/.test(sql)) process.kill(process.pid, 'SIGKILL');
      return queryAsync.call(this, sql, ...rest);
    };`;
  return { NODE_OPTIONS: `--require=${tempFile('kill.cjs', hook)}` };
}

test.for(['postings', 'stored_sessions'])(
  'a rebuild that is killed as it empties %s is finished at the next start',
  async (table) => {
    const first = await up();
    await first.send(
      Array.from({ length: 50 }, () => ({ type: 'llm_called', session_id: 's', trace_id: 't', cost_usd: 1 })),
    );
    await first.get('/v1/sessions/s');
    await first.stop();
    expect(await trimtab(['rebuild', '--data', first.data], { env: killedAt(table) })).toMatchObject({
      code: null,
    });
    expect(await trimtab(['sql', 'SELECT 1', '--data', first.data])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/rebuild was cut short.*trimtab migrate/),
    });

    const server = await up(first);
    await expect
      .poll(() => server.get('/v1/sessions/s'))
      .toMatchObject({ llm_call_count: 50, cost_usd: 50, live: { cost_usd: 50 } });
    expect((await server.get('/trajectory-api/traces/t')).totals).toMatchObject({
      call_count: 50,
      cost_usd: 50,
    });
    await server.stop();
  },
);

test('migrate waits for stores that start after it, says for which, and gives up in time', async (context) => {
  const env = await clusterEnv(context);
  const late = {
    Redis: 'TRIMTAB_REDIS_URL',
    Kafka: 'TRIMTAB_KAFKA_BROKERS',
    'the schema registry': 'TRIMTAB_SCHEMA_REGISTRY_URL',
    ClickHouse: 'TRIMTAB_CLICKHOUSE_URL',
  };
  const proxies = new Map();
  for (const [store, variable] of Object.entries(late)) {
    const scheme = store === 'Kafka' ? 'tcp://' : '';
    const proxy = await startProxy(scheme + env[variable]);
    context.onTestFinished(() => proxy.stop());
    await proxy.cut();
    env[variable] = proxy.url.slice(scheme.length);
    proxies.set(store, proxy);
  }
  expect(await trimtab(['migrate', '--wait-seconds', '1'], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Gave up after 1 s. Redis is unavailable'),
  });

  const migrate = launch(['migrate'], { env });
  for (const [store, proxy] of proxies) {
    await migrate.printed(new RegExp(`Waiting for ${store}, for up to 300 s`));
    await proxy.mend();
  }
  expect(await migrate.exited).toMatchObject({ code: 0, stdout: expect.stringContaining('up to date') });
});
