import { afterEach, expect, test, vi } from 'vitest';
import { answers, needTools, orSkip, startClickHouse, startProxy, useServers } from './index.ts';

afterEach(() => vi.unstubAllEnvs());

test('a missing tool skips a test with the reason, and fails it in CI', async () => {
  const skip = vi.fn();
  const attempt = () => orSkip({ skip }, (async () => needTools('no-such-tool'))());
  vi.stubEnv('TEST_SUITE', 'full');
  vi.stubEnv('CI', 'true');
  await expect(attempt()).rejects.toThrow('no-such-tool must be on the PATH');
  expect(skip).not.toHaveBeenCalled();
  vi.stubEnv('CI', '');
  await attempt().catch(() => {});
  expect(skip).toHaveBeenCalledWith('no-such-tool must be on the PATH');
});

test('a proxy can be cut and mended', async (ctx) => {
  const { clickhouse } = await useServers(ctx, 'clickhouse');
  const proxy = await startProxy(`${clickhouse}/ping`);
  ctx.onTestFinished(proxy.stop);
  expect(await answers(proxy.url)).toBe(true);
  await proxy.cut();
  expect(await answers(proxy.url)).toBe(false);
  await proxy.mend();
  expect(await answers(proxy.url)).toBe(true);
});

test('ClickHouse takes extra users, and keeps its data across kill -9', async (ctx) => {
  const usersXml =
    '<reader><password>secret</password><grants><query>GRANT SELECT ON kept.*</query></grants></reader>';
  const server = await startClickHouse({ usersXml });
  ctx.onTestFinished(() => server.stop());
  const run = async (body, login = '') =>
    (await fetch(`${server.url}/?${login}`, { method: 'POST', body })).text();
  await run('CREATE DATABASE kept');
  await run('CREATE TABLE kept.t ENGINE MergeTree ORDER BY n AS SELECT 7 AS n');
  await server.restart();
  expect(await run('SELECT n FROM kept.t', 'user=reader&password=secret')).toBe('7\n');
  expect(await run('DROP TABLE kept.t', 'user=reader&password=secret')).toContain('ACCESS_DENIED');
});
