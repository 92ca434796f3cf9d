import { randomBytes } from 'node:crypto';
import { LIMITS, UsageError } from '@trimtab/events';
import kafkajs from 'kafkajs';
import { expect, test, vi } from 'vitest';
import { type Batch, deadLetter, LONG_BATCHES } from '../index.ts';
import { collect, numbered, readAll, upTo } from '../log.contract.ts';
import { openKafkaLog } from './index.ts';
import { foreignProducer, openShared } from './open.contract.ts';

const { TOPIC } = kafkajs.ConfigResourceTypes;

test.for(['gzip', 'snappy', 'lz4', 'zstd'])(
  'writes %s that the broker accepts, and reads it',
  async (compression, ctx) => {
    const { log } = await openShared(ctx, { compression, partitions: 1 });
    const large = randomBytes(LIMITS.eventBytes);
    await log.append('events', [...numbered(500), { key: 'k', value: large }]);
    const records = await readAll(log, 'events');
    expect(records.pop().value.equals(large)).toBe(true);
    expect(records.map(({ value }) => Number(value))).toEqual(upTo(500));
  },
);

test.for(['snappy', 'lz4', 'zstd'])("reads %s as Java's codec writes it", async (value, ctx) => {
  const { log, admin, topic } = await openShared(ctx, { partitions: 1 });
  // With this setting the broker compresses what it is sent.
  const resources = [{ type: TOPIC, name: topic, configEntries: [{ name: 'compression.type', value }] }];
  await admin.alterConfigs({ resources });
  const compressionType = async () =>
    (await admin.describeConfigs({ resources: [{ ...resources[0], configNames: ['compression.type'] }] }))
      .resources[0].configEntries[0].configValue;
  await expect.poll(compressionType).toBe(value);
  const large = Buffer.alloc(700_000, 'trimtab');
  await log.append('events', [...numbered(500), { key: 'k', value: large }]);
  const records = await readAll(log, 'events');
  expect([records.pop().value.equals(large), records.map((record) => Number(record.value))]).toEqual([
    true,
    upTo(500),
  ]);
});

test("puts keys where Java's partitioner does", async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 12 });
  // Kafka's own test vectors for murmur2.
  const hashes = { 21: -973932308, foobar: -790332482, abc: 479470107 };
  await log.append(
    'events',
    Object.keys(hashes).map((key) => ({ key, value: null })),
  );
  const placed = Object.fromEntries(
    (await readAll(log, 'events')).map(({ key, partition }) => [key, partition]),
  );
  expect(placed).toEqual(
    Object.fromEntries(Object.entries(hashes).map(([key, hash]) => [key, (hash & 0x7fffffff) % 12])),
  );
});

test('a batch tells which partition our producer gives a key', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 5 });
  await log.append('events', numbered(100, { key: (n) => `é${n}` }));
  const { batches, records } = await collect(log);
  await expect.poll(() => records().length).toBe(100);
  for (const { partitionOf } of batches)
    expect(records().map(({ key }) => partitionOf(key))).toEqual(records().map(({ partition }) => partition));
});

test('reads one compressed batch of 150,000 records', async (ctx) => {
  const { log, client, topic } = await openShared(ctx, { partitions: 1 });
  await (await foreignProducer(ctx, client)).send({
    topic,
    messages: upTo(150_000).map(() => ({ value: 'x' })),
    compression: kafkajs.CompressionTypes.GZIP,
  });
  const records = await readAll(log, 'events');
  expect([records.length, records.at(-1).offset]).toEqual([150_000, 149_999]);
});

test('passes over aborted transactions and their markers, whatever the keys', async (ctx) => {
  const { log, client, topic } = await openShared(ctx, { partitions: 1 });
  const producer = await foreignProducer(ctx, client, { transactionalId: topic, maxInFlightRequests: 1 });
  for (const [n, ending] of ['commit', 'abort', 'commit', 'abort'].entries()) {
    const transaction = await producer.transaction();
    for (const key of [Buffer.alloc(4), 'k'])
      await transaction.send({ topic, messages: [{ key, value: String(n) }] });
    await transaction[ending]();
  }
  const seen = await collect(log, { group: 'g' });
  await expect.poll(() => log.positions('g', 'events')).toEqual(new Map([[0, 12]]));
  expect(seen.numbers()).toEqual([0, 0, 2, 2]);
  expect(await readAll(log, 'events')).toHaveLength(4);
});

test("a dead letter keeps another producer's binary key and headers", async (ctx) => {
  const { log, client, topic } = await openShared(ctx);
  const key = Buffer.from([0xff, 0xfe, 1]);
  await (await foreignProducer(ctx, client)).send({
    topic,
    messages: [{ key, value: 'x', timestamp: '5', headers: { a: ['1', '2'] } }],
  });
  const [record] = await readAll(log, 'events');
  expect(record.timestampMs).toBe(5);
  await deadLetter(log, 'events', [{ record, reason: 'bad_frame', detail: '' }]);
  expect(await readAll(log, 'dead-letters')).toMatchObject([
    { keyBytes: key, headers: { a: Buffer.from('2') } },
  ]);
});

test('a group whose place was deleted goes on from the earliest record', async (ctx) => {
  const { log, admin, topic } = await openShared(ctx, { partitions: 1 });
  await (await collect(log, { group: 'g', start: 'latest' })).consumer.stop();
  await log.append('events', numbered(10));
  await admin.fetchTopicOffsets(topic);
  await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '6' }] });
  const rewinds = [{ rewindTo: 2 }];
  const seen = await collect(log, { group: 'g', start: 'latest', onBatch: () => rewinds.pop() });
  await expect.poll(seen.numbers).toEqual([...upTo(4, 6), ...upTo(4, 6)]);
  expect(seen.batches.map(({ from }) => from)).toEqual([6, 2]);
});

test('keeps its partitions through a handler that outlasts the session', async (ctx) => {
  const { log, admin, options } = await openShared(ctx, { partitions: 1, sessionTimeoutMs: 6000 });
  const members = async () =>
    (await admin.describeGroups([`${options.namespace}.g`])).groups[0].members.map(
      ({ memberId }) => memberId,
    );
  await log.append('events', numbered(1));
  const seen = await collect(log, {
    group: 'g',
    onBatch: () => new Promise((resolve) => setTimeout(resolve, 8000)),
  });
  const before = await members();
  await expect.poll(() => log.positions('g', 'events')).toEqual(new Map([[0, 1]]));
  expect([seen.numbers(), await members()]).toEqual([[0], before]);
});

test('two members share partitions evenly and by number, and read those that are added', async (ctx) => {
  const { log, admin, options, topic } = await openShared(ctx, { partitions: 2 });
  const consume = () => collect(log, { group: 'g', topics: ['events', 'assessments'] });
  const members = [await consume(), await consume()];
  const partitionsOf = ({ records }) => [...new Set(records().map(({ partition }) => partition))].sort();
  for (const role of ['events', 'assessments']) await log.append(role, numbered(50, { key: String }));
  await expect.poll(() => members.flatMap(({ records }) => records()).length).toBe(100);
  expect(members.map(partitionsOf).sort()).toEqual([[0], [1]]);

  await admin.createPartitions({ topicPartitions: [{ topic, count: 4 }] });
  const fresh = openKafkaLog(options);
  ctx.onTestFinished(() => fresh.close());
  await expect
    .poll(async () => (await admin.fetchTopicMetadata({ topics: [topic] })).topics[0].partitions.length)
    .toBe(4);
  await fresh.append('events', numbered(50, { key: String }));
  // A rebalance repeats what was not committed, so the first two partitions are committed before it.
  for (const role of ['events', 'assessments']) {
    const ends = (await fresh.spans(role)).slice(0, 2).map(({ end }) => end);
    const committed = async () => {
      const positions = await log.positions('g', role);
      return [positions.get(0), positions.get(1)];
    };
    await expect.poll(committed).toEqual(ends);
  }
  // Past the age at which metadata is asked for again.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 60_000 });
  ctx.onTestFinished(() => vi.useRealTimers());
  const places = () =>
    members
      .flatMap(({ batches }) => batches)
      .flatMap(({ topic, records }) =>
        records.map(({ partition, offset }) => `${partition} ${topic} ${offset}`),
      );
  // A new partition may refuse its first send, which is then repeated whole, so the log says how many there are.
  const spans = [...(await fresh.spans('events')), ...(await fresh.spans('assessments'))];
  const written = spans.reduce((sum, { end }) => sum + end, 0);
  expect(written).toBeGreaterThanOrEqual(150);
  await expect.poll(() => new Set(places()).size).toBe(written);
  const committedPlaces = places().filter((place) => /^[01] /.test(place));
  expect(committedPlaces).toEqual([...new Set(committedPlaces)]);
  expect([...new Set(members.flatMap(partitionsOf))].sort()).toEqual(upTo(4));
});

test('handles different partitions at once when asked, but never one partition twice at once', async (ctx) => {
  const { log } = await openShared(ctx);
  await log.append('events', numbered(300, { key: String }));
  const inHand = [];
  const overlaps = new Set();
  const onBatch = async ({ partition }) => {
    overlaps.add(inHand.includes(partition) ? 'same' : inHand.length);
    inHand.push(partition);
    await new Promise(setImmediate);
    inHand.splice(inHand.indexOf(partition), 1);
  };
  await expect
    .poll((await collect(log, { concurrency: 2, maxRecords: 10, onBatch })).sorted)
    .toEqual(upTo(300));
  expect(overlaps).toEqual(new Set([0, 1]));
});

test('a long batch holds about 6 MiB of any one key, and no record is lost between the cuts', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 1 });
  const value = Buffer.alloc(512 * 1024);
  const keys = Array.from({ length: 36 }, (_, n) => (n < 18 ? `s${n}` : 'one'));
  await log.append(
    'events',
    keys.map((key) => ({ key, value })),
  );
  const batches: (string | null)[][] = [];
  const onBatch = async ({ records }: Batch) => void batches.push(records.map(({ key }) => key));
  const consumer = await log.consume({ topics: ['events'], start: 'earliest', ...LONG_BATCHES, onBatch });
  ctx.onTestFinished(() => consumer.stop());
  await expect.poll(() => batches.flat()).toEqual(keys);
  expect(batches.map(({ length }) => length)).toEqual([30, 6]);
});

test('an idle connection arms no timer', async (ctx) => {
  const { log } = await openShared(ctx);
  const timers = vi.spyOn(globalThis, 'setTimeout');
  ctx.onTestFinished(() => timers.mockRestore());
  await log.append('events', numbered(1));
  expect(timers.mock.calls.filter(([, delayMs]) => delayMs < 0)).toEqual([]);
  expect(timers).toHaveBeenCalled();
});

test("migrate and retain change what they must and keep an operator's settings", async (ctx) => {
  const { log, admin, topic } = await openShared(ctx);
  const names = ['max.message.bytes', 'retention.ms', 'segment.ms'];
  const settings = async () => {
    const { resources } = await admin.describeConfigs({ resources: [{ type: TOPIC, name: topic }] });
    return names.map((name) =>
      Number(resources[0].configEntries.find(({ configName }) => configName === name).configValue),
    );
  };
  const [maxBytes, retention] = await settings();
  expect(retention).toBe(-1);
  await admin.alterConfigs({
    resources: [{ type: TOPIC, name: topic, configEntries: [{ name: 'segment.ms', value: '777777' }] }],
  });
  await expect.poll(settings).toContain(777_777);
  await expect(log.append('events', [{ key: 'k', value: Buffer.alloc(2e6) }])).rejects.toThrow(
    /max.message.bytes.*trimtab migrate/,
  );
  await log.migrate();
  await expect.poll(settings).toContain(maxBytes);
  await log.retain(86_400_000);
  await expect.poll(settings).toEqual([maxBytes, 86_400_000, 777_777]);
});

test('says what to do about missing topics and too many replicas', async (ctx) => {
  const { options } = await openShared(ctx);
  const log = openKafkaLog({ ...options, namespace: `${options.namespace}_other`, replicationFactor: 3 });
  ctx.onTestFinished(() => log.close());
  await expect(log.ping()).rejects.toThrow(
    'Kafka is unavailable: a topic does not exist. Run "trimtab migrate".',
  );
  await expect(log.migrate()).rejects.toThrow(
    new UsageError('kafka.replication_factor is 3, but the number of brokers is 1'),
  );
});
