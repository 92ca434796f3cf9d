import { OutageError } from '@trimtab/events';
import { expect, test } from 'vitest';
import { parseDeadLetter } from './dead-letters.ts';
import { guardAgainstPoison } from './poison.ts';

class Death extends Error {}

/** A partition, and the stores that outlive a worker. A worker's position is never saved, the worst case. */
function partitionOf(length, timestampMs = 5, markers = new Map()) {
  const records = Array.from({ length }, (_, offset) => ({
    key: 'k',
    value: Buffer.from('v'),
    partition: 0,
    offset,
    timestampMs,
  }));
  const world = { markers, letters: [], writes: 0, isDown: false };
  const unlessDown = () => {
    if (world.isDown) throw new OutageError('the store', 'refused');
  };
  const startWorker = (onBatch, group = 'g') =>
    guardAgainstPoison({
      group,
      log: { append: async (_, letters) => void world.letters.push(...letters.map(parseDeadLetter)) },
      logger: { warn() {} },
      markers: {
        read: async (name) => markers.get(name),
        async write(name, value) {
          world.writes++;
          markers.set(name, value);
        },
      },
      ping: async () => unlessDown(),
      blamesStore: (error) => error instanceof OutageError,
    })(onBatch);
  const batchOf = (from, size, end = length) => {
    const some = records.slice(from, from + size);
    return { topic: 'events', partition: 0, records: some, from, next: from + some.length, end };
  };

  /** Restarts a worker until it has read everything, with batches cut anew each time. */
  async function drain(isPoison, size) {
    for (let deaths = 0; deaths < 50; deaths++) {
      const handled = [];
      let expectedFrom = 0;
      const onBatch = startWorker(async ({ records, from, next }) => {
        expect(from).toBe(expectedFrom);
        expectedFrom = next;
        if (records.some(({ offset }) => isPoison(offset))) throw new Death();
        handled.push(...records.map(({ offset }) => offset));
      });
      try {
        for (let from = 0; from < length; from = expectedFrom) await onBatch(batchOf(from, size + deaths));
        return {
          deaths,
          missed: records.map(({ offset }) => offset).filter((offset) => !handled.includes(offset)),
        };
      } catch (error) {
        if (!(error instanceof Death)) throw error;
      }
    }
  }
  return Object.assign(world, { startWorker, batchOf, drain });
}

test.each([
  [1, 1, [0], 3],
  [20, 20, [7], 3],
  [8192, 8192, [5000], 5],
  [600, 100, [0, 1, 599], 12],
])(
  'of %i records in batches of %i, those at %j are dead-lettered within %i deaths, and for good',
  async (length, size, poison, most) => {
    const world = partitionOf(length);
    const { deaths, missed } = await world.drain((offset) => poison.includes(offset), size);
    expect(missed).toEqual(poison);
    expect(deaths).toBeLessThanOrEqual(most);
    expect(await world.drain((offset) => poison.includes(offset), size)).toEqual({
      deaths: 0,
      missed: poison,
    });
    expect(world.letters.map(({ offset, reason }) => [offset, reason])).toEqual(
      poison.map((offset) => [offset, 'worker_died']),
    );
    // The topic is made anew, and has other records at those offsets.
    expect(await partitionOf(length, 6, world.markers).drain(() => false, size)).toEqual({
      deaths: 0,
      missed: [],
    });
  },
);

test('a record that a worker died on twice, and then handled, is not dead-lettered', async () => {
  const world = partitionOf(1);
  for (let round = 0; round < 3; round++) {
    let left = 2;
    expect(await world.drain(() => left-- > 0, 1)).toEqual({ deaths: 2, missed: [] });
  }
  expect(world.letters).toEqual([]);
});

test.each([
  ['fails', new OutageError('the store', 'refused')],
  ['is killed while it waits', new Death()],
])('nothing is dead-lettered in an outage, however often the worker %s', async (_, error) => {
  const world = partitionOf(1);
  world.isDown = true;
  for (let restart = 0; restart < 10; restart++)
    await expect(world.startWorker(() => Promise.reject(error))(world.batchOf(0, 1))).rejects.toThrow();
  world.isDown = false;
  expect(await world.drain(() => false, 1)).toEqual({ deaths: 0, missed: [] });
  expect(world.letters).toEqual([]);
});

test('a suspect is handled while no other worker of the process has a batch in hand', async () => {
  const world = partitionOf(1);
  await world
    .startWorker(() => Promise.reject(new Death()))(world.batchOf(0, 1))
    .catch(() => {});
  const steps = [];
  const run = (group) =>
    world.startWorker(async () => {
      steps.push(`${group} begins`);
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
      steps.push(`${group} ends`);
    }, group)(world.batchOf(0, 1));
  const running = [run('before'), run('g')];
  while (!steps.includes('g begins')) await new Promise(setImmediate);
  await Promise.all([...running, run('after')]);
  expect(steps).toEqual(['before', 'g', 'after'].flatMap((group) => [`${group} begins`, `${group} ends`]));
});

test('a worker that has passed what it found at its start writes nothing', async () => {
  const world = partitionOf(100);
  const onBatch = world.startWorker(async () => undefined);
  await onBatch(world.batchOf(0, 10, 10));
  const { writes } = world;
  for (let from = 10; from < 100; from += 10) await onBatch(world.batchOf(from, 10));
  expect(world.writes).toBe(writes);
});
