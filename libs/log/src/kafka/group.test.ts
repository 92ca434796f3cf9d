import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs from 'kafkajs';
import { expect, test } from 'vitest';
import { collect, numbered, upTo } from '../log.contract.ts';
import { foreignConsumer, openShared } from './open.contract.ts';

/** Records of 10 KB, so that they take several fetches. */
const backlog = (count) =>
  numbered(count, { key: String }).map(({ key }) => ({ key, value: Buffer.from(key.padEnd(10_000)) }));

test('members that come and go under a backlog repeat no record', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 4 });
  await log.append('events', backlog(6000));
  const consume = () =>
    collect(log, { group: 'g', concurrency: 2, maxRecords: 20, onBatch: () => sleep(50) });
  const [first, second] = [await consume(), await consume()];
  await expect.poll(() => second.batches.length).toBeGreaterThan(0);
  await first.consumer.stop();
  const all = () => [...first.numbers(), ...second.numbers()].sort((a, b) => a - b);
  await expect.poll(() => new Set(all()).size).toBe(6000);
  expect(all()).toEqual(upTo(6000));
});

test('a rewind drops what was fetched ahead', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 1 });
  await log.append('events', backlog(1000));
  const rewinds = [{ rewindTo: 3 }];
  const onBatch = () => sleep(200, rewinds.pop());
  const { batches, numbers } = await collect(log, { group: 'g', onBatch });
  await expect.poll(() => numbers().at(-1)).toBe(999);
  expect(numbers()).toEqual([...upTo(batches[0].next), ...upTo(997, 3)]);
});

test('a consumer without a group commits nothing', async (ctx) => {
  const { log, admin, options } = await openShared(ctx);
  await log.append('events', numbered(10));
  const seen = await collect(log);
  await expect.poll(seen.sorted).toEqual(upTo(10));
  const own = (await admin.listGroups()).groups.filter(({ groupId }) =>
    groupId.startsWith(options.namespace),
  );
  await seen.consumer.stop();
  expect(own).toMatchObject([{ groupId: expect.stringContaining(`${options.namespace}.reader-`) }]);
  expect(await admin.fetchOffsets({ groupId: own[0].groupId })).toEqual([]);
});

// What a worker of release 0.1.0 offers when it joins. This member leaves the assigning to ours.
const releasedWith = (userData) => () => ({
  name: 'trimtab-by-number',
  protocol: ({ topics }) => ({
    name: 'trimtab-by-number',
    metadata: kafkajs.AssignerProtocol.MemberMetadata.encode({ version: 0, topics, userData }),
  }),
});

test("a member that speaks the first release's protocol gets its share of the group", async (ctx) => {
  const { log, client, options, topic } = await openShared(ctx, { partitions: 4 });
  const ours = await collect(log, { group: 'g' });
  const groupId = `${options.namespace}.g`;
  const other = await foreignConsumer(ctx, client, topic, { groupId, partitionAssigners: [releasedWith()] });
  const theirs = [];
  await other.run({ eachMessage: async ({ partition }) => void theirs.push(partition) });
  await log.append('events', numbered(50, { key: String }));
  await expect.poll(() => theirs.length + ours.records().length).toBe(50);
  const shares = [theirs, ours.records().map(({ partition }) => partition)];
  expect(shares.map((share) => [...new Set(share)].sort()).sort()).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test.for([
  ['has died on this host', { pid: 2 ** 30 }, false],
  ['had this pid before a restart', { pid: process.pid }, false],
  ['is alive', { pid: process.ppid }, true],
  ['is on another host', { pid: 2 ** 30, host: 'elsewhere' }, true],
])('a successor removes only the dead: a member whose process %s', async ([, claim, stays], ctx) => {
  const { log, admin, client, options, topic } = await openShared(ctx);
  const groupId = `${options.namespace}.g`;
  const members = async () =>
    (await admin.describeGroups([groupId])).groups[0].members.map(({ memberId }) => memberId);
  const ours = await collect(log, { group: 'g' });
  const partitionAssigners = [
    releasedWith(Buffer.from(JSON.stringify({ host: hostname(), run: 'r', ...claim }))),
  ];
  const before = await members();
  await (await foreignConsumer(ctx, client, topic, { groupId, partitionAssigners })).run({
    eachMessage() {},
  });
  const other = (await members()).find((id) => !before.includes(id));
  await collect(log, { group: 'g', replacesDead: true });
  expect((await members()).includes(other)).toBe(stays);
  await ours.consumer.stop();
});

test('a rebalance ends the wait of a handler, and its batch comes again', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 4 });
  await log.append('events', numbered(20, { key: String }));
  const [signals, handled] = [[], new Set()];
  async function onBatch({ records }, signal) {
    signals.push(signal);
    if (signal === signals[0]) await sleep(1e9, undefined, { signal });
    for (const { value } of records) handled.add(Number(value));
  }
  const options = {
    topics: ['events'],
    group: 'g',
    start: 'earliest',
    lingerMs: 50,
    concurrency: 32,
    onBatch,
  };
  await log.consume(options);
  await expect.poll(() => signals.length).toBeGreaterThan(0);
  await log.consume(options);
  await expect.poll(() => handled.size).toBe(20);
});

test('with room for two, a slow partition does not hold up the next record of another', async (ctx) => {
  const { log } = await openShared(ctx, { partitions: 2 });
  let release = null;
  const onBatch = () => (release ? undefined : new Promise((resolve) => (release = resolve)));
  const seen = await collect(log, { group: 'g', concurrency: 2, onBatch });
  // These two keys fall on different partitions.
  await log.append('events', numbered(1, { key: () => 'abc' }));
  await expect.poll(() => release).not.toBeNull();
  await log.append('events', numbered(1, { from: 1, key: () => 'foobar' }));
  await expect.poll(seen.numbers).toEqual([1]);
  release();
  await expect.poll(seen.numbers).toEqual([1, 0]);
});
