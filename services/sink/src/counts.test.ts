import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deriveId, parseEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { dropExpiredCounts, retainHistory } from '@trimtab/history';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { migrate } from '@trimtab/warehouse';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { open } from 'lmdb';
import { Registry } from 'prom-client';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startSink } from './index.ts';

const DAY_MS = 86_400_000;
const folder = mkdtempSync(join(tmpdir(), 'trimtab-counts-'));
const root = open({ path: join(folder, 'log'), maxDbs: 32 });
const log = openEmbeddedLog(root);
let warehouse;

beforeAll(async () => {
  warehouse = await openEmbeddedWarehouse({ path: join(folder, 'warehouse') });
  await migrate(warehouse, fileURLToPath(new URL('../../../schemas/clickhouse', import.meta.url)));
});

afterAll(async () => {
  await warehouse.close();
  await log.close();
  await root.close();
  rmSync(folder, { recursive: true });
});

/** A sink whose handler is called directly. Our own producer would put every key on partition 0. */
async function newSink({ store = warehouse, mask = (text) => text } = {}) {
  const [metrics, warnings, letters, offsets] = [new Registry(), [], [], [0, 0, 0]];
  const { onBatch } = await startSink({
    log: {
      ...log,
      consume: async (options) => options,
      append: async (_, records) => letters.push(...records),
    },
    warehouse: store,
    logger: { warn: (_, message) => warnings.push(message) },
    metrics,
    mask,
    price: () => 1,
  });
  const valuesOf = async (name) =>
    (await metrics.getSingleMetric(name).get()).values.filter(({ value }) => value);
  return {
    warnings,
    reasons: () => letters.map(({ headers }) => headers['trimtab.reason'].toString()),
    outcomes: async () =>
      Object.fromEntries(
        (await valuesOf('trimtab_sink_records_total')).map(({ labels, value }) => [labels.outcome, value]),
      ),
    splitRecords: async () => (await valuesOf('trimtab_sink_split_session_records_total'))[0]?.value ?? 0,
    async store(session_id, jsons, { partition = 0, timestampMs = Date.now() } = {}) {
      const events = jsons.map((json) => parseEvent({ session_id, ...json }, {}));
      const from = offsets[partition];
      const encoded = await createEventCodec(log.schemas).encode(events);
      const records = encoded.map((record, at) => ({ ...record, partition, offset: from + at, timestampMs }));
      offsets[partition] += records.length;
      await onBatch({
        topic: 'events',
        partition,
        partitionOf: () => 0,
        records,
        from,
        next: offsets[partition],
      });
    },
  };
}

const call = (event_id, model = 'good') => ({
  type: 'llm_called',
  event_id,
  model,
  trace_id: 't',
  prompt_tokens: 10,
});
const select = (columns, from, id) =>
  warehouse.query(`SELECT ${columns} FROM ${from} WHERE session_id = {id:String} ORDER BY ALL`, { id });

async function expectCalls(id, count) {
  expect(await select('llm_call_count, prompt_tokens, cost_usd', 'sessions', id)).toEqual([
    { llm_call_count: count, prompt_tokens: 10 * count, cost_usd: count },
  ]);
  for (const table of ['llm_calls', 'calls_by_trace FINAL'])
    expect(await select('event_id', table, id)).toHaveLength(count);
}

test.each([
  [
    'constraint',
    "ALTER TABLE stored_events ADD CONSTRAINT picky CHECK name != 'bad'",
    'ALTER TABLE stored_events DROP CONSTRAINT picky',
  ],
  [
    'view',
    "CREATE MATERIALIZED VIEW picky ENGINE = Null AS SELECT toUInt8(throwIf(concat(name, event_id) LIKE 'bad%')) AS bad FROM stored_events",
    'DROP VIEW picky',
  ],
])('a row that a %s refuses counts only once it has been sent again and stored', async (id, add, drop) => {
  const sink = await newSink();
  await warehouse.command(add);
  await sink.store(id, [call('a', 'bad'), call('b'), call('b'), call('c', 'bad'), call('d'), call('e')]);
  await sink.store(`${id} alone`, [call('a', 'bad')]);
  await expectCalls(id, 3);
  expect(await select('event_count', 'sessions', `${id} alone`)).toEqual([]);
  expect(await sink.outcomes()).toEqual({ stored: 3, refused: 3, repeat: 1 });

  await warehouse.command(drop);
  await sink.store(id, [call('a', 'bad'), call('b'), call('c', 'bad')]);
  await expectCalls(id, 5);
  expect(
    (await select('event_index, event_id', 'events', id)).map((row) => row.event_index + row.event_id),
  ).toEqual(['1b', '2d', '3e', '4a', '5c']);
});

test('an event on which the mask hangs is dead-lettered, and the others are stored', async () => {
  const mask = (text) => {
    while (text === 'hang');
    return text;
  };
  const sink = await newSink({ mask });
  await sink.store('hung', [call('a'), { ...call('b'), response: 'hang' }, call('c')]);
  await expectCalls('hung', 2);
  expect(sink.reasons()).toEqual(['worker_hung']);
  expect(await sink.outcomes()).toEqual({ stored: 2, hung: 1 });
});

test('a session that lies whole on another partition is right, and no warning is given', async () => {
  const sink = await newSink();
  for (const ids of ['ab', 'bc', 'ad'])
    await sink.store(
      'whole',
      [...ids].map((id) => call(id)),
      { partition: 1 },
    );
  await expectCalls('whole', 4);
  expect([sink.warnings, await sink.splitRecords()]).toEqual([[], 0]);
});

test('one sink numbers the events of a split session apart, and names the setting', async () => {
  const sink = await newSink();
  for (const round of 'ab')
    await Promise.all(
      [0, 1, 2].map((partition) =>
        sink.store('split', [call(round + partition), call(round)], { partition }),
      ),
    );
  await expectCalls('split', 8);
  expect(await select('DISTINCT event_index', 'events', 'split')).toHaveLength(8);
  expect(sink.warnings).toEqual([expect.stringContaining('partitioner=murmur2_random')]);
  expect(await sink.splitRecords()).toBeGreaterThanOrEqual(6);
});

test.each([1, 2, 3, 4])(
  'three sinks that store one session at once keep its totals, in order %i',
  async (seed) => {
    // Each statement waits until every busy sink has one ready, and the seed says which goes first.
    const waiting = [];
    let [busy, step] = [3, 0];
    const release = () => {
      if (waiting.length === 0 || waiting.length < busy) return;
      const chosen = Number.parseInt(deriveId(seed, step++).slice(0, 6), 16) % waiting.length;
      waiting.splice(chosen, 1)[0]();
    };
    const inTurn =
      (method) =>
      async (...args) => {
        await new Promise((resolve) => {
          waiting.push(resolve);
          release();
        });
        return warehouse[method](...args);
      };
    const store = {
      ...warehouse,
      query: inTurn('query'),
      insert: inTurn('insert'),
      command: inTurn('command'),
    };
    const id = `race ${seed}`;
    const first = [{ type: 'session_started', event_id: 's', agent_id: 'coder', task: 'Fix it' }];
    const last = [
      { type: 'feedback_withheld', event_id: 'w' },
      { type: 'tool_invoked', event_id: 't', name: 'n', success: false },
    ];
    await Promise.all(
      [0, 1, 2].map(async (partition) => {
        const sink = await newSink({ store });
        for (const round of 'ab') {
          const extra = { a1: first, b2: last }[round + partition] ?? [];
          await sink.store(id, [...extra, call(round + partition), call(round)], { partition });
        }
        busy--;
        release();
      }),
    );
    await expectCalls(id, 8);
    expect(
      await select('event_count, tool_error_count, agent_id, task, feedback_withheld', 'sessions', id),
    ).toEqual([
      { event_count: 11, tool_error_count: 1, agent_id: 'coder', task: 'Fix it', feedback_withheld: true },
    ]);
  },
);

test('under retention a live session loses its task with its first event, and a repeat of that event does not count', async () => {
  const sink = await newSink();
  const old = { timestampMs: Date.now() - 3 * DAY_MS };
  const started = { type: 'session_started', event_id: 's', task: 'feed the okapi' };
  await sink.store('before', [started, call('a')], old);
  await sink.store('before', [call('b')]);
  await retainHistory(warehouse, 2 * DAY_MS);
  onTestFinished(() => retainHistory(warehouse, undefined));
  for (const id of ['after', 'over']) await sink.store(id, [started, call('a')], old);
  await sink.store('after', [call('b')]);
  await sink.store('young', [{ ...started, task: 'feed the tapir' }]);
  for (const table of ['stored_events', 'stored_sessions', 'sessions_by_time'])
    await warehouse.command(`OPTIMIZE TABLE ${table} FINAL`);
  await dropExpiredCounts(warehouse, 2 * DAY_MS);

  const restarted = await newSink();
  for (const id of ['before', 'after']) {
    await restarted.store(id, [started, call('a'), call('c')]);
    expect(await select('event_id', 'events', id)).toEqual([{ event_id: 'b' }, { event_id: 'c' }]);
    expect(await select('llm_call_count, task', 'sessions', id)).toEqual([{ llm_call_count: 3, task: null }]);
    expect(await select('DISTINCT task', 'sessions_by_time', id)).toEqual([{ task: '' }]);
  }
  expect(await select('task', 'sessions', 'young')).toEqual([{ task: 'feed the tapir' }]);
  expect(await select('event_id', 'counted_events', 'over')).toEqual([]);

  await retainHistory(warehouse, undefined);
  expect(
    await warehouse.query(
      "SELECT name FROM system.tables WHERE database = currentDatabase() AND create_table_query LIKE '% TTL to%'",
    ),
  ).toEqual([{ name: 'curator_jobs' }]);
});
