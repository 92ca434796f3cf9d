import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidDataError, LIMITS, OutageError, parseEvent, UsageError } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { expect, test } from 'vitest';
import { deadLetter, parseDeadLetter, readTopic } from './index.ts';

export const numbered = (count, { from = 0, key = (n) => `s${n % 7}` } = {}) =>
  Array.from({ length: count }, (_, i) => ({ key: key(from + i), value: Buffer.from(String(from + i)) }));
export const upTo = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const oneKey = { key: () => 'one' };

/** Starts a consumer that keeps what it handled. */
export async function collect(log, { onBatch, ...options } = {}) {
  const batches = [];
  const consumer = await log.consume({
    topics: ['events'],
    start: 'earliest',
    ...options,
    async onBatch(batch) {
      const outcome = await onBatch?.(batch);
      batches.push(batch);
      return outcome;
    },
  });
  const records = () => batches.flatMap((batch) => batch.records);
  const numbers = () => records().map(({ value }) => Number(value));
  return { consumer, batches, records, numbers, sorted: () => numbers().sort((a, b) => a - b) };
}

export async function readAll(log, topic) {
  const records = [];
  await readTopic(log, topic, (batch) => void records.push(...batch.records));
  return records;
}

const sum = (numbers) => [...numbers].reduce((a, b) => a + b, 0);

/** What every log must do. `open(ctx)` gives an empty, migrated log that is closed when the test ends. */
export function logContract(open) {
  test('keeps keys, bytes and headers', async (ctx) => {
    const log = await open(ctx);
    const sent = [
      { key: 'é😀', value: Buffer.from([0, 255, 1]), headers: { a: Buffer.from([0, 200]) } },
      { key: 'é😀', value: null },
      { key: 'é😀', value: Buffer.alloc(0) },
    ];
    const before = Date.now();
    await log.append('events', sent);
    await log.append('assessments', [{ key: null, value: Buffer.from('x') }]);
    const read = await readAll(log, 'events');
    expect(read.map(({ key, value, headers }) => ({ key, value, headers }))).toEqual(sent);
    expect(read[0].timestampMs).toBeGreaterThanOrEqual(before);
    expect(await readAll(log, 'assessments')).toMatchObject([{ key: null }]);
  });

  test('keeps the order of one key across concurrent appends, in batches that join up', async (ctx) => {
    const log = await open(ctx);
    const seen = await collect(log, { maxRecords: 100 });
    await Promise.all(upTo(100).map((n) => log.append('events', numbered(30, { from: n * 30 }))));
    await expect.poll(() => seen.records().length).toBe(3000);
    for (const key of upTo(7)) {
      expect(seen.numbers().filter((n) => n % 7 === key)).toEqual(upTo(3000).filter((n) => n % 7 === key));
    }
    const next = new Map();
    for (const batch of seen.batches) {
      expect(batch.from).toBe(next.get(batch.partition) ?? 0);
      expect(batch.next).toBe(batch.records.at(-1).offset + 1);
      expect(batch.end).toBeGreaterThanOrEqual(batch.next);
      expect(batch.records.length).toBeLessThanOrEqual(100);
      next.set(batch.partition, batch.next);
    }
    expect(sum((await log.spans('events')).map(({ start, end }) => end - start))).toBe(3000);
  });

  test('from latest, gives exactly what is appended afterwards, on each topic', async (ctx) => {
    const log = await open(ctx);
    await log.append('events', numbered(20));
    const seen = await collect(log, { start: 'latest', topics: ['events', 'assessments'] });
    await log.append('events', numbered(20, { from: 20 }));
    await log.append('assessments', numbered(20, { from: 40 }));
    await expect.poll(seen.sorted).toEqual(upTo(40, 20));
  });

  test('a group resumes where it stopped, until it is forgotten', async (ctx) => {
    const log = await open(ctx);
    expect(await log.positions('g', 'events')).toEqual(new Map());
    await log.append('events', numbered(20));
    const first = await collect(log, { group: 'g' });
    await expect.poll(async () => sum((await log.positions('g', 'events')).values())).toBe(20);
    await expect(log.forget('g')).rejects.toThrow(UsageError);
    await log.append('events', numbered(20, { from: 20 }));
    await expect.poll(first.sorted).toEqual(upTo(40));
    await first.consumer.stop();
    await first.consumer.done;

    await log.append('events', numbered(20, { from: 40 }));
    const second = await collect(log, { group: 'g' });
    await expect.poll(second.sorted).toEqual(upTo(20, 40));
    await second.consumer.stop();

    await log.forget('g');
    await log.forget('never seen');
    const third = await collect(log, { group: 'g', start: 'latest' });
    await expect.poll(third.sorted).toEqual(upTo(60));
  });

  test('finds the first offset at or after a time', async (ctx) => {
    const log = await open(ctx);
    for (const from of [0, 3, 6]) {
      await log.append('events', numbered(3, { from, ...oneKey }));
      await sleep(5);
    }
    const records = await readAll(log, 'events');
    const { partition, timestampMs } = records[3];
    const times = [-5, timestampMs, records[8].timestampMs + 1];
    expect(await Promise.all(times.map((time) => log.offsetAt('events', partition, time)))).toEqual([
      0, 3, 9,
    ]);
  });

  test('a handler can skip ahead', async (ctx) => {
    const log = await open(ctx);
    await log.append('events', numbered(100, oneKey));
    const onBatch = ({ next }) => (next < 90 ? { rewindTo: 90 } : undefined);
    const seen = await collect(log, { maxRecords: 10, stopAtEnd: true, onBatch });
    await seen.consumer.done;
    expect(seen.numbers()).toEqual([...upTo(10), ...upTo(10, 90)]);
  });

  test('a stop ends the wait of a handler, whose batch then comes again', async (ctx) => {
    const log = await open(ctx);
    await log.append('events', numbered(3, oneKey));
    let isWaiting = false;
    const waiting = await log.consume({
      topics: ['events'],
      group: 'g',
      start: 'earliest',
      onBatch(_batch, signal) {
        isWaiting = true;
        return sleep(1e9, undefined, { signal });
      },
    });
    await expect.poll(() => isWaiting).toBe(true);
    await waiting.stop();
    await waiting.done;
    await expect.poll((await collect(log, { group: 'g' })).sorted).toEqual(upTo(3));
  });

  test('a group handles each record once, also after a member leaves', async (ctx) => {
    const log = await open(ctx);
    const a = await collect(log, { group: 'g' });
    const b = await collect(log, { group: 'g' });
    const both = () => [...a.numbers(), ...b.numbers()].sort((x, y) => x - y);
    await log.append('events', numbered(50));
    await expect.poll(both).toEqual(upTo(50));
    await a.consumer.stop();
    await log.append('events', numbered(50, { from: 50 }));
    await expect.poll(both).toEqual(upTo(100));
  });

  test('gives the same batch again after an outage, and names the problem meanwhile', async (ctx) => {
    const log = await open(ctx);
    const tries = [];
    let down = true;
    await log.append('events', numbered(5, oneKey));
    const seen = await collect(log, {
      group: 'g',
      onBatch(batch) {
        tries.push([batch.from, batch.next]);
        if (down) throw new OutageError('Redis', 'refused');
      },
    });
    await expect.poll(() => tries.length).toBeGreaterThan(2);
    expect(seen.consumer.problem()).toBe('Redis is unavailable: refused');
    expect(await log.positions('g', 'events')).toEqual(new Map());
    down = false;
    await expect.poll(seen.numbers).toEqual(upTo(5));
    expect(new Set(tries.map(String))).toEqual(new Set(['0,5']));
    expect(seen.consumer.problem()).toBeUndefined();
  });

  test('stops during an outage without moving past the batch', async (ctx) => {
    const log = await open(ctx);
    await log.append('events', numbered(5, oneKey));
    const { consumer } = await collect(log, {
      group: 'g',
      onBatch: () => Promise.reject(new OutageError('Redis', 'refused')),
    });
    await expect.poll(() => consumer.problem()).toBeDefined();
    await consumer.stop();
    await expect.poll((await collect(log, { group: 'g' })).numbers).toEqual(upTo(5));
  });

  test('any other error ends the consumer, and the batch is not passed', async (ctx) => {
    const log = await open(ctx);
    const broken = new Error('broken');
    const { consumer } = await collect(log, { group: 'g', onBatch: () => Promise.reject(broken) });
    await log.append('events', numbered(5, oneKey));
    await expect(consumer.done).rejects.toBe(broken);
    await expect.poll((await collect(log, { group: 'g' })).numbers).toEqual(upTo(5));
  });

  test('finishes the batch in hand before it stops', async (ctx) => {
    const log = await open(ctx);
    let release = null;
    await log.append('events', numbered(5, oneKey));
    const { consumer } = await collect(log, {
      group: 'g',
      onBatch: () => new Promise((resolve) => (release = resolve)),
    });
    await expect.poll(() => release).not.toBeNull();
    const stopped = consumer.stop();
    setImmediate(release);
    await stopped;
    expect([...(await log.positions('g', 'events')).values()]).toEqual([5]);
  });

  test('rewinds when asked', async (ctx) => {
    const log = await open(ctx);
    await log.append('events', numbered(10, oneKey));
    const rewinds = [{ rewindTo: 4 }];
    const seen = await collect(log, { group: 'g', onBatch: () => rewinds.pop() });
    await expect.poll(seen.numbers).toEqual([...upTo(10), ...upTo(6, 4)]);
    expect(seen.batches.map(({ from }) => from)).toEqual([0, 4]);
  });

  test('a lingering consumer gathers records into fewer batches', async (ctx) => {
    const log = await open(ctx);
    const seen = await collect(log, { lingerMs: 500 });
    const startedAtMs = performance.now();
    for (const from of upTo(20)) await log.append('events', numbered(1, { from, ...oneKey }));
    await expect.poll(seen.numbers).toEqual(upTo(20));
    // However slow the machine is, a batch comes at most once in each lingering time.
    expect(seen.batches.length).toBeLessThanOrEqual(2 + (performance.now() - startedAtMs) / 500);
  });

  test('takes the largest event, dead-letters it whole, and refuses a larger record', async (ctx) => {
    const log = await open(ctx);
    const value = Buffer.alloc(LIMITS.eventBytes, 'abc');
    const headers = { origin: Buffer.from('test') };
    await log.append('events', [{ key: 'k', value, headers }]);
    const tooLarge = [...numbered(1), { key: 'k', value: Buffer.alloc(LIMITS.eventBytes + 100_000) }];
    await expect(log.append('events', tooLarge)).rejects.toThrow(InvalidDataError);

    const records = await readAll(log, 'events');
    expect(records).toHaveLength(1);
    await deadLetter(log, 'events', (await createEventCodec(log.schemas).decode(records)).rejected);
    const [{ original, ...facts }] = (await readAll(log, 'dead-letters')).map(parseDeadLetter);
    const { partition, offset, timestampMs } = records[0];
    const detail = expect.stringContaining('Confluent framing');
    expect(facts).toEqual({ reason: 'bad_frame', detail, topic: 'events', partition, offset, timestampMs });
    expect({ ...original, value: original.value.equals(value) }).toEqual({ key: 'k', value: true, headers });
  });

  test('keeps the head of a record that is too large even for a dead letter', async (ctx) => {
    const log = await open(ctx);
    const record = { key: 'k', value: Buffer.alloc(20_000_000), partition: 0, offset: 3, timestampMs: 1 };
    await deadLetter(log, 'events', [{ record, reason: 'bad_avro', detail: 'x'.repeat(1e6) }]);
    const [letter] = (await readAll(log, 'dead-letters')).map(parseDeadLetter);
    expect([letter.cutFromBytes, letter.original.value.length]).toEqual([20_000_001, 1024 * 1024]);
  });

  test('registers schemas, and knows for certain which it does not have', async (ctx) => {
    const log = await open(ctx);
    const [id, again] = await Promise.all([
      createEventCodec(log.schemas).register(),
      createEventCodec(log.schemas).register(),
    ]);
    expect(again).toBe(id);
    expect(await log.schemas.lookup(999_999)).toBeUndefined();
    const event = parseEvent(
      { type: 'message', session_id: 's', role: 'user', content: 'hi' },
      { eventId: () => 'e', timestamp: 5 },
    );
    await log.append('events', await createEventCodec(log.schemas).encode([event]));
    const { accepted } = await createEventCodec(log.schemas).decode(await readAll(log, 'events'));
    expect(accepted.map(({ value }) => value)).toEqual([event]);
  });
}
