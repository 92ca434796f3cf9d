import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import {
  freePort,
  hasTool,
  orSkip,
  ROOT,
  startClickHouse,
  startKafka,
  startReceiver,
  startRedis,
  stopAll,
  useServers,
} from '../rig/index.ts';
import { composeServices, DEPLOY, image, kubernetesObjects, makeEnv } from './deploy-read.ts';
import { httpClient, launch, tempDir, tempFile, trimtab } from './harness.ts';
import { failingRun, isStored } from './privacy-stores.ts';

// The commands and settings in deploy/ run here as plain processes. Only addresses, ports and paths are changed.

const { key, variables } = makeEnv();
const services = composeServices(variables);
const servers = [];
afterAll(() => stopAll(servers));

async function startStores(context) {
  const { registry } = await useServers(context, 'registry');
  const properties = Object.entries(services.kafka.environment)
    .filter(([name]) => !/NODE_ID|LISTENER|VOTERS|LOG_DIRS/.test(name))
    .map(([name, value]) => [name.slice('KAFKA_'.length).toLowerCase().replaceAll('_', '.'), value]);
  const { CLICKHOUSE_USER: user, CLICKHOUSE_PASSWORD: password } = services.clickhouse.environment;
  const usersXml = `<${user}><password>${password}</password><networks><ip>::/0</ip></networks><profile>default</profile></${user}>`;
  const starting = [
    startKafka({ properties: Object.fromEntries(properties) }),
    startRedis({ args: services.redis.command.slice(1) }),
    startClickHouse({ usersXml }),
  ].map((start) => start.then((server) => servers[servers.push(server) - 1]));
  const [kafka, redis, clickhouse] = await orSkip(context, Promise.all(starting));
  const addresses = {
    'kafka:19092': kafka.url,
    'http://schema-registry:8081': registry,
    'redis:6379': new URL(redis.url).host,
    'clickhouse:8123': new URL(clickhouse.url).host,
  };
  const moved = (value) =>
    Object.entries(addresses).reduce((text, [from, to]) => text.replace(from, to), value);
  return Object.fromEntries(
    Object.entries(services.api.environment).map(([name, value]) => [name, moved(value)]),
  );
}

let stores;
function environmentOf(context) {
  stores ??= startStores(context);
  return stores;
}

async function expectCleanStop(worker) {
  const { code, stderr } = await worker.stop();
  expect(code).toBe(0);
  for (const line of stderr.trimEnd().split('\n')) expect(JSON.parse(line).level, line).toMatch(/info|warn/);
}

/** Migrates, starts each worker, sends a run through them all, and stops them. Gives what they served as metrics. */
async function runStack(commands, environment, session, receiver) {
  const env = { ...image.env, TRIMTAB_DATA: tempDir(), ...environment };
  expect(await trimtab(commands.migrate, { env })).toMatchObject({ code: 0 });
  const workers = {};
  for (const name of ['api', 'observer', 'sink', 'curator', 'notifier']) {
    const port = String(await freePort());
    const args = commands[name].map((arg) => (arg === '4318' ? port : arg));
    workers[name] = { ...launch(args, { env }), ...httpClient(`http://127.0.0.1:${port}`) };
  }
  for (const worker of Object.values(workers)) {
    await worker.printed(/"msg":"started"/);
    await expect.poll(() => worker.get('/readyz')).toEqual({ ready: true, problems: [] });
    expect(await worker.get('/healthz')).toMatchObject({ status: 'ok' });
  }

  expect((await workers.api.request('GET', '/v1/sessions')).status).toBe(401);
  expect((await workers.sink.request('GET', '/v1/sessions')).status).toBe(404);
  const client = httpClient(workers.api.url, { authorization: `Bearer ${key}` });
  await client.send(failingRun(session, 'run the tests'));
  await expect.poll(() => isStored(client, session)).toBe(true);
  if (receiver) await expect.poll(receiver.sessions).toContain(session);

  const metrics = await Promise.all(Object.values(workers).map((worker) => worker.get('/metrics')));
  const sinkLag = async () =>
    /^trimtab_lag_records\{group="sink",topic="events"\} (.*)/m.exec(await client.get('/metrics'))?.[1];
  await expect.poll(sinkLag).toBe('0');
  await Promise.all([workers.observer, workers.sink, workers.curator, workers.notifier].map(expectCleanStop));
  await client.send([1, 2, 3].map(() => ({ type: 'iteration_started', session_id: session })));
  expect(await sinkLag()).toBe('3');
  await expectCleanStop(workers.api);
  return metrics;
}

test("compose's commands and settings make a working stack, with the metrics that the alerts need", async (context) => {
  const commands = Object.fromEntries(Object.entries(services).map(([name, { command }]) => [name, command]));
  const receiver = await startReceiver();
  servers.push(receiver);
  const env = {
    ...(await environmentOf(context)),
    TRIMTAB_CONFIG: join(DEPLOY, 'trimtab.yaml'),
    TRIMTAB_NOTIFY: JSON.stringify([{ url: receiver.url, secret: receiver.secret, severity: 'caution' }]),
  };
  const metrics = await runStack(commands, env, 'compose', receiver);

  const all = metrics.join('\n');
  const namesIn = (text) =>
    new Set(text.match(/\btrimtab_[a-z_]+/g).map((name) => name.replace(/_(bucket|count|sum)$/, '')));
  const served = namesIn(all);
  expect([...served]).toEqual(
    expect.arrayContaining([...namesIn(readFileSync(join(DEPLOY, 'prometheus', 'alerts.yml'), 'utf8'))]),
  );
  expect([...namesIn(readFileSync(join(ROOT, 'docs', 'operating.md'), 'utf8'))]).toEqual(
    expect.arrayContaining([...served]),
  );
  expect(all.match(/^trimtab_ready 1$/gm)).toHaveLength(5);
  expect(all).toContain('trimtab_http_refusals_total{reason="missing_key"} 1');
  expect(all).toContain(
    'trimtab_http_request_duration_seconds_count{method="POST",route="/v1/events",status="202"} 1',
  );
  expect(all).not.toContain('compose');
  for (const text of hasTool('promtool') ? metrics : []) {
    execFileSync('promtool', ['check', 'metrics'], {
      input: `${text.match(/^(# \w+ )?trimtab_.*/gm).join('\n')}\n`,
    });
  }
});

test("Kubernetes's commands and settings do too, with no receiver for the notifier", async (context) => {
  const objects = await kubernetesObjects(context);
  const commands = Object.fromEntries(
    objects
      .filter(({ kind }) => kind === 'Deployment' || kind === 'Job')
      .map(({ metadata, spec }) => [
        metadata.name.replace('trimtab-', ''),
        spec.template.spec.containers[0].args,
      ]),
  );
  const settings = objects.find(({ kind }) => kind === 'ConfigMap').data['trimtab.yaml'];
  const env = { ...(await environmentOf(context)), TRIMTAB_CONFIG: tempFile('trimtab.yaml', settings) };
  expect(await runStack(commands, env, 'kubernetes')).toHaveLength(5);
});

test('the image on its own serves local mode, but only once it has a key', async () => {
  const env = { ...image.env, TRIMTAB_DATA: tempDir(), TRIMTAB_PORT: '0' };
  expect(await trimtab(image.command, { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('keys new'),
  });
  const server = launch(image.command, { env: { ...env, TRIMTAB_KEYS: variables.TRIMTAB_KEYS } });
  const [, url] = await server.printed(/listening on (\S+)/);
  expect(await httpClient(url, { authorization: `Bearer ${key}` }).list('/v1/sessions')).toEqual([]);
});
