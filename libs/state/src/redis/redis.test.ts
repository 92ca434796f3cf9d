import { OutageError } from '@trimtab/events';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { freePort, orSkip, startRedis, uniqueNamespace, useServers } from '../../../../test/rig/index.ts';
import { stateStoreContract } from '../store.contract.ts';
import { openRedisState } from './index.ts';

describe('one Redis server', () => {
  stateStoreContract(async (context) =>
    openRedisState({ url: (await useServers(context, 'redis')).redis, namespace: uniqueNamespace() }),
  );
});

test('a server that is down is an outage, which names the cause and not the password', async () => {
  const store = openRedisState({ url: `redis://:hunter2@127.0.0.1:${await freePort()}`, namespace: 'n' });
  const error = await store.ping().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OutageError);
  expect(error.message).toMatch(/^Redis is unavailable: connect ECONNREFUSED/);
  expect(JSON.stringify(error, Object.getOwnPropertyNames(error))).not.toContain('hunter2');
});

test('a full server is an outage that changes nothing, and one that evicts is refused', async (context) => {
  const server = await orSkip(context, startRedis());
  const admin = new Redis(server.url);
  const store = openRedisState({ url: server.url, namespace: 'n' });
  context.onTestFinished(async () => {
    admin.disconnect();
    await store.close();
    await server.stop();
  });
  await admin.config('SET', 'maxmemory', '1');
  const saved = { version: 1, partition: 0, offset: 0, snapshot: Buffer.from('x'), pending: [] };
  const write = { ref: { project: 'p', session_id: 's' }, expectedVersion: 0, eventIds: ['a'], saved };
  await expect(store.save([write])).rejects.toThrow(/Redis is unavailable: .*OOM/);
  expect(await admin.dbsize()).toBe(0);

  await admin.config('SET', 'maxmemory-policy', 'allkeys-lru');
  await expect(openRedisState({ url: server.url, namespace: 'n' }).ping()).rejects.toThrow(
    'Set it to noeviction',
  );
});

test('a checkpoint does not move across a restart, which may have lost the saves that it would vouch for', async (context) => {
  const server = await orSkip(context, startRedis());
  const admin = new Redis(server.url);
  const store = openRedisState({ url: server.url, namespace: 'n' });
  context.onTestFinished(() => store.close().then(() => server.stop()));
  const before = await store.checkpoint(0);
  await store.advance(0, before, 5);
  await admin.save().finally(() => admin.disconnect());
  await server.restart();
  await expect.poll(() => store.advance(0, { ...before, offset: 5 }, 9)).toBe(false);
  expect((await store.checkpoint(0)).offset).toBe(5);
});
