import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutageError } from '@trimtab/events';
import { afterAll, expect, test } from 'vitest';
import { freePort, orSkip, startKafka, uniqueNamespace, useServers } from '../../../../test/rig/index.ts';
import { collect, numbered, readAll, upTo } from '../log.contract.ts';
import { openKafkaLog } from './index.ts';
import { kafkaSettings } from './settings.ts';

// These need a broker that demands TLS and SASL, and that they may stop.
let starting = null;
afterAll(async () => (await starting?.catch(() => null))?.stop());

async function open(ctx, describe) {
  starting ??= startKafka({ secure: true });
  const [kafka, { registry }] = await Promise.all([orSkip(ctx, starting), useServers(ctx, 'registry')]);
  const { url, ssl, username, password } = kafka.secure;
  const secure = { brokers: url, partitions: 2, ssl, sasl: { mechanism: 'plain', username, password } };
  const settings = kafkaSettings.parse({ ...secure, ...describe?.(secure, kafka) });
  const log = openKafkaLog({ ...settings, schemaRegistryUrl: registry, namespace: uniqueNamespace() });
  ctx.onTestFinished(() => log.close());
  return { log, broker: kafka.nodes[0] };
}

test.for(['plain', 'scram-sha-256', 'scram-sha-512'])(
  'works over mutual TLS with %s',
  async (mechanism, ctx) => {
    const { log } = await open(ctx, ({ ssl, sasl }, { nodes }) => {
      const ca = join(nodes[0].folder, 'ca.pem');
      writeFileSync(ca, ssl.ca);
      return { ssl: { ...ssl, ca }, sasl: { ...sasl, mechanism } };
    });
    await log.migrate();
    await log.append('events', numbered(20));
    await expect.poll((await collect(log, { group: 'g' })).sorted).toEqual(upTo(20));
  },
);

test('names a wrong password, an unknown certificate and a missing file', async (ctx) => {
  const ping = async (describe) => (await open(ctx, describe)).log.ping();
  await open(ctx);
  await expect(ping(({ sasl }) => ({ sasl: { ...sasl, password: 'wrong' } }))).rejects.toThrow(
    /SASL PLAIN authentication failed/,
  );
  await expect(ping(() => ({ ssl: true }))).rejects.toThrow(/self.signed certificate/);
  await expect(ping(() => ({ ssl: { key: '/no/such.pem' } }))).rejects.toThrow(
    'kafka.ssl.key is neither PEM text nor a file that can be read (ENOENT)',
  );
  await expect(ping(() => ({ brokers: 'kafka://one' }))).rejects.toThrow('must be host:port');
});

test('passes over a listed broker that is down', async (ctx) => {
  const dead = `127.0.0.1:${await freePort()}`;
  const { log } = await open(ctx, ({ brokers }) => ({ brokers: `${dead}, ${brokers}` }));
  await log.migrate();
  await log.append('events', numbered(20));
  expect(await readAll(log, 'events')).toHaveLength(20);
});

test('while the broker hangs or is dead, appends fail and hold a bounded amount; afterwards all goes on', async (ctx) => {
  const { log, broker } = await open(ctx);
  await log.migrate();
  const seen = await collect(log, { group: 'g' });
  await log.append('events', numbered(10));

  broker.pause();
  const megabyte = [{ key: 'k', value: Buffer.alloc(2 ** 20) }];
  const failures = await Promise.allSettled(upTo(100).map(() => log.append('assessments', megabyte)));
  expect(failures.every(({ reason }) => reason instanceof OutageError)).toBe(true);
  expect(failures.filter(({ reason }) => reason.message.includes('already waiting'))).toHaveLength(37);

  await broker.kill();
  await expect(log.append('events', numbered(1))).rejects.toThrow(/^Kafka is unavailable: .*ECONNREFUSED/);
  await expect.poll(() => seen.consumer.problem()).toContain('Kafka is unavailable');

  await broker.start();
  await expect.poll(() => log.append('events', numbered(10, { from: 10 }))).toBeUndefined();
  await expect.poll(() => [...new Set(seen.sorted())]).toEqual(upTo(20));
  await expect.poll(() => seen.consumer.problem()).toBeUndefined();
});

test('a consumer whose broker goes silent says so, joins again and misses nothing', async (ctx) => {
  const { log, broker } = await open(ctx, () => ({ session_timeout_ms: 3000 }));
  await log.migrate();
  const consumers = [await collect(log, { group: 'g' }), await collect(log, { start: 'latest' })];
  const problems = () => consumers.map(({ consumer }) => consumer.problem());
  await log.append('events', numbered(10));

  broker.pause();
  await expect.poll(problems).toEqual(consumers.map(() => expect.stringContaining('Kafka is unavailable')));
  broker.resume();
  await expect.poll(() => log.append('events', numbered(10, { from: 10 }))).toBeUndefined();
  for (const { sorted } of consumers) await expect.poll(() => [...new Set(sorted())]).toEqual(upTo(20));
  await expect.poll(problems).toEqual([undefined, undefined]);
});
