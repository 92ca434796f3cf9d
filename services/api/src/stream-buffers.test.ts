import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createStreamBuffers } from './stream-buffers.ts';

const KIB = 1024;
const MESSAGE = Buffer.alloc(20 * KIB);

test('stalled readers share one limit, and a reader that keeps up gets everything', async () => {
  const buffers = createStreamBuffers({ streamBytes: 1000 * KIB, totalBytes: 2000 * KIB });
  const stalled = Array.from({ length: 50 }, buffers.open);
  let received = 0;
  const live = buffers.open().on('data', ({ length }) => {
    received += length;
  });
  const stillOpen = () => stalled.filter(({ destroyed }) => !destroyed);
  for (let turn = 0; turn < 60; turn++) {
    for (const stream of [live, ...stalled]) buffers.write(stream, MESSAGE);
    await nextTurn();
    const unread = stillOpen().reduce((sum, { writableLength }) => sum + writableLength - MESSAGE.length, 0);
    expect(unread).toBeLessThanOrEqual(2000 * KIB);
    if (turn === 10) expect(stillOpen()).toHaveLength(10);
  }
  expect(stillOpen()).toEqual([]);
  expect(received).toBe(60 * MESSAGE.length);
});

test('a burst to many readers that keep up closes none, though it is over the shared limit', async () => {
  const buffers = createStreamBuffers({ streamBytes: 1000 * KIB, totalBytes: 100 * KIB });
  const streams = Array.from({ length: 50 }, buffers.open);
  for (let turn = 0; turn < 2; turn++) {
    for (const stream of [...streams, ...streams]) buffers.write(stream, MESSAGE);
    for (const stream of streams) stream.resume();
    await nextTurn();
  }
  expect(streams.filter(({ destroyed }) => destroyed)).toEqual([]);
});
