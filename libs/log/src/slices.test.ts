import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { expect, test } from 'vitest';
import { createSlicer } from './slices.ts';

let schema;
const codec = createEventCodec({
  async register(_topic, text) {
    schema = text;
    return 1;
  },
  lookup: async (id) => (id === 1 ? schema : undefined),
});

/** The key is another for each record, as a producer of someone else's may make it. */
async function recordsOf(sessions) {
  const events = [...sessions].map((session_id) =>
    parseEvent({ type: 'session_started', session_id }, { eventId: () => 'e' }),
  );
  return (await codec.encode(events)).map(({ value }, offset) => ({ key: `k${offset}`, value, offset }));
}

async function slicesOf(records, limits) {
  const slices = [];
  await createSlicer(codec, limits)(
    records,
    async (slice) => void slices.push(slice.map(({ offset }) => offset)),
  );
  return slices;
}

test('a slice holds whole sessions in their order, whatever the keys, and unreadable records are kept', async () => {
  const unreadable = [
    null,
    Buffer.from('text'),
    Buffer.from([0, 0, 0, 0, 9, 2]),
    Buffer.from([0, 0, 0, 0, 1, 2, 99]),
  ];
  const records = [
    ...(await recordsOf('cabcabd')),
    ...unreadable.map((value, at) => ({ value, offset: 7 + at })),
  ];
  expect(await slicesOf(records, { sessions: 2, bytes: 1e6, sorted: true })).toEqual([
    [7, 8, 9, 10, 1, 4],
    [2, 5, 0, 3],
    [6],
  ]);
  expect(await slicesOf(await recordsOf('baba'), { sessions: 9, bytes: 1 })).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test('after a failure no slice begins, and the error waits for the one in hand', async () => {
  const ended = [];
  const working = createSlicer(codec, { sessions: 1, bytes: 1e6 })(
    await recordsOf('abcd'),
    async ([{ offset }]) => {
      if (offset === 0) throw new Error('refused');
      await nextTurn();
      ended.push(offset);
    },
  );
  await expect(working).rejects.toThrow('refused');
  expect(ended).toEqual([1]);
});
