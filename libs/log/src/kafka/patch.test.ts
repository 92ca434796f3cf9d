import kafkajs from 'kafkajs';
import ConsumerGroup from 'kafkajs/src/consumer/consumerGroup.js';
import Runner from 'kafkajs/src/consumer/runner.js';
import groupMessagesPerPartition from 'kafkajs/src/producer/groupMessagesPerPartition.js';
import Decoder from 'kafkajs/src/protocol/decoder.js';
import decodeRecord from 'kafkajs/src/protocol/recordBatch/record/v0/decoder.js';
import decodeBatch from 'kafkajs/src/protocol/recordBatch/v0/decoder.js';
import { expect, test, vi } from 'vitest';
import { numbered, readAll, upTo } from '../log.contract.ts';
import { foreignConsumer, foreignProducer, openShared } from './open.contract.ts';
import { toRecord } from './records.ts';

// One test for each change in patches/kafkajs@2.2.4.patch. Three more are in broker.test.ts: the idle timer,
// the batch of 150,000 records, and the key that looks like an abort marker.

function decodeBroken(compression, value) {
  const head = Buffer.alloc(61);
  head.writeUInt32BE(40, 4);
  head.writeInt32BE(49 + value.length, 8);
  head.writeInt16BE(compression, 21);
  head.writeInt32BE(2, 23);
  head.writeInt32BE(3, 57);
  return decodeBatch(new Decoder(Buffer.concat([head, value])));
}

test('a batch that cannot be decompressed becomes one record, at its last offset, with its bytes', async () => {
  const value = Buffer.from('not gzip');
  const { records } = await decodeBroken(kafkajs.CompressionTypes.GZIP, value);
  expect(records.map((record) => toRecord(record, 5))).toMatchObject([
    { partition: 5, offset: 42, value, headers: { unpack_error: Buffer.from('incorrect header check') } },
  ]);
});

test('a batch whose codec is not installed is not taken for a broken one', async () => {
  vi.doMock('lz4-napi', () => Promise.reject(new Error('not installed')));
  await expect(decodeBroken(kafkajs.CompressionTypes.LZ4, Buffer.from('x'))).rejects.toMatchObject({
    name: 'KafkaJSNotImplemented',
  });
});

test('a fetch stops unpacking at 32 MiB, and the rest comes with the next', async (ctx) => {
  const { log, client, topic } = await openShared(ctx, { partitions: 1, compression: 'gzip' });
  await log.append(
    'events',
    upTo(12).map(() => ({ key: 'k', value: Buffer.alloc(7 * 2 ** 20) })),
  );
  const sizes = [];
  const consumer = await foreignConsumer(ctx, client, topic);
  await consumer.run({ eachBatch: async ({ batch }) => void sizes.push(batch.messages.length) });
  await expect.poll(() => sizes).toEqual([5, 5, 2]);
  expect((await readAll(log, 'events')).map(({ offset }) => offset)).toEqual(upTo(12));
});

test("grouping a send's messages copies no list", () => {
  const messages = upTo(1000);
  const iterate = Array.prototype[Symbol.iterator];
  let copies = 0;
  Array.prototype[Symbol.iterator] = function () {
    copies++;
    return iterate.call(this);
  };
  const groups = groupMessagesPerPartition({ partitionMetadata: [{}], messages, partitioner: () => 0 });
  Array.prototype[Symbol.iterator] = iterate;
  expect([copies, groups]).toEqual([0, { 0: messages }]);
});

test('reads a record with 100,000 headers, whatever their names', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 1 });
  const names = ['__proto__', 'constructor', ...upTo(99_998).map((n) => `h${n}`)];
  const headers = Object.fromEntries(names.map((name) => [name, Buffer.from('x')]));
  await log.append('events', [{ key: 'k', value: null, headers }]);
  const [record] = await readAll(log, 'events');
  expect(Object.entries(record.headers).join()).toBe(Object.entries(headers).join());
});

test('reads times that lie years apart in one batch, and makes no BigInt for a record', async (ctx) => {
  const { log, client, topic } = await openShared(ctx, { partitions: 1 });
  const times = upTo(1000).map((n) => 1_700_000_000_000 - n * 1_234_567_891);
  const messages = times.map((time) => ({ value: 'x', timestamp: String(time) }));
  await (await foreignProducer(ctx, client)).send({ topic, messages });
  expect((await readAll(log, 'events')).map(({ timestampMs }) => timestampMs)).toEqual(times);

  const made = vi.spyOn(globalThis, 'BigInt');
  // Attributes, a time of -65 and an offset of 2 from the batch's, no key, no value, no headers.
  const bytes = Buffer.from([0, 0x81, 0x01, 4, 1, 1, 0]);
  const record = decodeRecord(new Decoder(bytes), { firstOffset: '5000000000', firstTimestamp: '100' });
  const count = made.mock.calls.length;
  made.mockRestore();
  expect([count, record.timestamp, record.offset]).toEqual([0, '35', '5000000002']);
});

test('passes over aborted transactions that overlap', async (ctx) => {
  const { log, client, topic } = await openShared(ctx, { partitions: 1 });
  const open = [];
  for (const n of upTo(3)) {
    const producer = await foreignProducer(ctx, client, {
      transactionalId: topic + n,
      maxInFlightRequests: 1,
    });
    open.unshift(await producer.transaction());
    await open[0].send({ topic, messages: [{ value: 'aborted' }] });
  }
  for (const transaction of open) {
    await transaction.send({ topic, messages: [{ value: 'aborted' }] });
    await transaction.abort();
  }
  await log.append('events', numbered(1));
  const values = async () => (await readAll(log, 'events')).map(({ value }) => String(value));
  // The broker writes an abort's marker after it has answered.
  await expect.poll(values).toEqual(['0']);

  // From here, all three are open at the first record.
  const admin = client.admin();
  ctx.onTestFinished(() => admin.disconnect());
  await admin.fetchTopicOffsets(topic);
  await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '3' }] });
  expect(await values()).toEqual(['0']);
});

test('heartbeats go on when the wall clock is set back', async (ctx) => {
  const { client, topic } = await openShared(ctx);
  const consumer = await foreignConsumer(ctx, client, topic);
  await consumer.run();
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 3_600_000 });
  ctx.onTestFinished(() => vi.useRealTimers());
  let heartbeats = 0;
  consumer.on(consumer.events.HEARTBEAT, () => heartbeats++);
  await expect.poll(() => heartbeats).toBeGreaterThan(2);
});

test('a new partition is taken up through an announced rebalance', async (ctx) => {
  const { client, admin, topic } = await openShared(ctx, { partitions: 1 });
  const consumer = await foreignConsumer(ctx, client, topic, { metadataMaxAge: 100 });
  await consumer.run();
  const seen = [];
  consumer.on(consumer.events.REBALANCING, () => seen.push('rebalancing'));
  consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => seen.push(payload.memberAssignment[topic].length));
  await admin.createPartitions({ topicPartitions: [{ topic, count: 2 }] });
  await expect.poll(() => seen).toEqual(['rebalancing', 2]);
});

test("a partition's new leader is looked up without a join", async () => {
  const group = { logger: { debug() {} }, cluster: { refreshMetadata: vi.fn() }, joinAndSync: vi.fn() };
  await ConsumerGroup.prototype.recoverFromFetch.call(group, { type: 'NOT_LEADER_FOR_PARTITION' });
  expect(group.cluster.refreshMetadata).toHaveBeenCalledOnce();
  expect(group.joinAndSync).not.toHaveBeenCalled();
});

test.for(['REBALANCE_IN_PROGRESS', 'UNKNOWN_MEMBER_ID'])(
  'a join that fails after %s ends the consumer',
  async (type) => {
    const failure = new Error('the coordinator is loading');
    const consumerGroup = {
      getNodeIds: () => ['0'],
      fetch: vi.fn().mockRejectedValue({ type }),
      joinAndSync: () => Promise.reject(failure),
    };
    const logger = new kafkajs.Kafka({ brokers: [], logLevel: 0 }).logger();
    const crash = await new Promise((onCrash) => {
      const runner = new Runner({ logger, consumerGroup, instrumentationEmitter: { emit() {} }, onCrash });
      runner.running = true;
      runner.scheduleFetchManager();
    });
    expect([crash, consumerGroup.fetch.mock.calls.length]).toEqual([failure, 1]);
  },
);
