import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { composeServices, DEPLOY } from '../e2e/deploy-read.ts';
import { freePort, fullSuiteOnly, orSkip, startClickHouse, startRedis, useServers } from '../rig/index.ts';

const STORES = ['kafka', 'schema-registry', 'redis', 'clickhouse'];
/** How long `trimtab migrate` waits for the stores by default. */
const MIGRATE_WAIT_SECONDS = 300;

const services = composeServices({ REDIS_PASSWORD: 'a-password' });

test('Compose starts the registry after Kafka, migrate after every store, and each worker after migrate', () => {
  const healthy = (...names) =>
    Object.fromEntries(names.map((name) => [name, { condition: 'service_healthy' }]));
  expect(services['schema-registry'].depends_on).toEqual(healthy('kafka'));
  expect(services.migrate.depends_on).toEqual(healthy(...STORES));
  for (const store of STORES) expect(services[store].healthcheck.test[0], store).toBe('CMD');
  const workers = Object.values(services).filter(({ command }) => command?.[0] === 'run');
  expect(workers.length).toBeGreaterThanOrEqual(4);
  for (const { depends_on } of workers)
    expect(depends_on).toEqual({ migrate: { condition: 'service_completed_successfully' } });
});

test("Kubernetes tries migrate again, and gives a worker longer to start than migrate's wait", () => {
  const specOf = (file) => parse(readFileSync(join(DEPLOY, 'kubernetes', file), 'utf8')).spec;
  const job = specOf('migrate.yaml');
  expect(job.template.spec).toMatchObject({
    restartPolicy: 'OnFailure',
    containers: [{ args: ['migrate'] }],
  });
  expect(job.backoffLimit).toBeGreaterThan(1);
  expect(job).not.toHaveProperty('activeDeadlineSeconds');
  const { periodSeconds, failureThreshold } =
    specOf('every-worker.yaml').template.spec.containers[0].startupProbe;
  expect(periodSeconds * failureThreshold).toBeGreaterThan(MIGRATE_WAIT_SECONDS);
});

describe("Compose's health check", () => {
  /** Runs a store's check here, with these parts of it replaced. */
  function passes(store, replacements) {
    const { healthcheck, environment } = services[store];
    const [, command, ...args] = healthcheck.test.map((part) =>
      Object.entries(replacements).reduce((text, [from, to]) => text.replace(from, to), part),
    );
    const env = { PATH: process.env.PATH, ...environment };
    return new Promise((resolve) => execFile(command, args, { env }, (error) => resolve(!error)));
  }

  test('of Kafka passes on a broker, and fails without one', async (context) => {
    const { kafka } = await useServers(context, 'kafka');
    expect(await passes('kafka', { 19092: kafka.split(':')[1] })).toBe(true);
    expect(await passes('kafka', { 19092: await freePort() })).toBe(false);
  });

  test('of the registry passes on a registry, and fails on an error or without one', async (context) => {
    const { port, pathname } = new URL((await useServers(context, 'registry')).registry);
    const check = (at, path) => passes('schema-registry', { 8081: at, '/subjects': `${pathname}${path}` });
    expect(await check(port, '/subjects')).toBe(true);
    expect(await check(port, '/subjects/none/versions')).toBe(false);
    expect(await check(await freePort(), '/subjects')).toBe(false);
  });

  test("of Redis passes with Compose's settings, and fails on an error or once Redis is gone", async (context) => {
    const redis = await orSkip(context, startRedis({ args: services.redis.command.slice(1) }));
    onTestFinished(() => redis.stop());
    const at = { 6379: new URL(redis.url).port };
    expect(await passes('redis', at)).toBe(true);
    expect(await passes('redis', { ...at, ping: 'no-such-command' })).toBe(false);
    await redis.kill();
    expect(await passes('redis', at)).toBe(false);
  });

  test('of ClickHouse passes while it runs, and fails once it is gone', async () => {
    fullSuiteOnly('bash');
    const clickhouse = await startClickHouse();
    onTestFinished(() => clickhouse.stop());
    const at = { 8123: new URL(clickhouse.url).port };
    expect(await passes('clickhouse', at)).toBe(true);
    await clickhouse.kill();
    expect(await passes('clickhouse', at)).toBe(false);
  });
});
