import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventToJson, OutageError, parseAssessment, parseEvent } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { payloadToJson } from '@trimtab/history';
import { readTopic } from '@trimtab/log';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { maskCredentials } from '@trimtab/mask';
import { createPrice } from '@trimtab/pricing';
import { clearViews, migrate } from '@trimtab/warehouse';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { open } from 'lmdb';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SINK_GROUP, startSink } from './index.ts';

const folder = mkdtempSync(join(tmpdir(), 'trimtab-sink-'));
const root = open({ path: join(folder, 'log'), maxDbs: 32 });
const log = openEmbeddedLog(root);
const price = createPrice({ mine: { prompt: 1, completion: 2 } });
const common = { log, logger: pino({ level: 'silent' }), mask: maskCredentials, price, lingerMs: 1 };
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

const at = (second) => `2026-01-05T10:00:0${second}.000001Z`;

/** Events of one session, with ids by position. */
const story = (session_id, ...jsons) =>
  jsons.map((json, index) => parseEvent({ session_id, ...json }, { eventId: () => `e${index}` }));

const send = async (events) => log.append('events', await createEventCodec(log.schemas).encode(events));

async function assess(json) {
  const assessment = parseAssessment({ observer_name: 'Stall', ...json });
  await log.append('assessments', await createAssessmentCodec(log.schemas).encode([assessment]));
}

async function caughtUp() {
  for (const topic of ['events', 'assessments']) {
    const [{ end }] = await log.spans(topic);
    await expect.poll(async () => (await log.positions(SINK_GROUP, topic)).get(0) ?? 0).toBe(end);
  }
}

/** Runs a new sink until it has read everything, and gives its counts by outcome. */
async function drain(meanwhile = async () => {}) {
  const metrics = new Registry();
  const sink = await startSink({ ...common, warehouse, metrics });
  await Promise.race([sink.done, meanwhile().then(caughtUp)]).finally(() => sink.stop());
  const { values } = await metrics.getSingleMetric('trimtab_sink_records_total').get();
  return Object.fromEntries(
    values
      .filter(({ value }) => value)
      .map(({ labels, value }) => [`${labels.topic} ${labels.outcome}`, value]),
  );
}

const select = (columns, from, id, order = 'ALL') =>
  warehouse.query(`SELECT ${columns} FROM ${from} WHERE session_id = {id:String} ORDER BY ${order}`, { id });
const storedJson = async (id) =>
  (await select('text, params, fields', 'events', id, 'event_index')).map(payloadToJson);

const RUN = [
  { type: 'session_started', timestamp: at(5), agent_id: 'coder', task: 'Fix it', budget: { max_tokens: 9 } },
  { type: 'message', timestamp: at(1), role: 'user', content: 'Fix it' },
  {
    type: 'llm_called',
    timestamp: at(6),
    model: 'mine',
    prompt_tokens: 1e6,
    completion_tokens: 5e5,
    response: 'On it',
  },
  {
    type: 'tool_invoked',
    timestamp: at(7),
    name: 'bash',
    params: { c: 'ls é' },
    output: 'no',
    success: false,
  },
  { type: 'llm_called', model: 'nobody-knows', prompt_tokens: 1 },
  { type: 'message', timestamp: at(8), role: 'assistant', content: 'Done' },
  { type: 'session_ended', timestamp: at(9), stop_reason: 'end_turn', answer: 'Done' },
];

test('stores a run in log order, with its totals and turns', async () => {
  const events = story('run', ...RUN);
  await send(events);
  expect(await drain()).toEqual({ 'events stored': 7 });
  expect(await storedJson('run')).toEqual(events.map(eventToJson));
  expect(await select('*', 'sessions', 'run')).toMatchObject([
    {
      agent_id: 'coder',
      task: 'Fix it',
      status: 'completed',
      started_at: at(1),
      ended_at: at(9),
      duration_ms: 8000,
      llm_call_count: 2,
      tool_call_count: 1,
      tool_error_count: 1,
      total_tokens: 1_500_001,
      cost_usd: 2,
      unpriced_calls: 1,
      severity: null,
    },
  ]);
  expect(
    (await select('turn_idx, role, kind, tool_name, content', 'turns', 'run')).map(Object.values),
  ).toEqual([
    [0, 'user', 'prompt', null, 'Fix it'],
    [1, 'assistant', 'reply', null, 'On it'],
    [2, 'assistant', 'tool_call', 'bash', '{"c":"ls é"}'],
    [3, 'tool', 'tool_result', 'bash', 'no'],
    [4, 'assistant', 'reply', null, 'Done'],
  ]);
});

test('resumes an ended session for a later call, and not for one that fills a gap', async () => {
  for (const [id, second] of [
    ['gap', 2],
    ['resumed', 4],
  ])
    await send(
      story(
        id,
        { type: 'session_ended', timestamp: at(3) },
        { type: 'tool_invoked', timestamp: at(second), name: 'bash' },
      ),
    );
  await drain();
  const read = (id) => select('status, ended_at, tool_call_count', 'sessions', id);
  expect(await read('gap')).toEqual([{ status: 'completed', ended_at: at(3), tool_call_count: 1 }]);
  expect(await read('resumed')).toEqual([{ status: 'running', ended_at: null, tool_call_count: 1 }]);
});

test('gives calls the agent that is named after them', async () => {
  await send(
    story(
      'late',
      { type: 'llm_called' },
      { type: 'tool_invoked', name: 'n' },
      { type: 'session_ended', agent_id: 'a' },
    ),
  );
  await drain();
  for (const view of ['llm_calls', 'tool_calls', 'sessions'])
    expect(await select('agent_id', view, 'late')).toEqual([{ agent_id: 'a' }]);
});

test('gives back awkward events as they came', async () => {
  const events = story(
    "odd\0'\\ 😀",
    { type: 'tool_invoked', timestamp: '1970-01-01T00:00:00Z', name: '\0', params: 'bare', output: '' },
    {
      type: 'tool_invoked',
      timestamp: '2249-12-31T23:59:59.999999Z',
      name: 'n',
      output: 'x\ud83d\0'.repeat(99_999),
    },
    { type: 'tool_requested', name: 'n', params: JSON.parse('{"__proto__":{"a":"\\ud83d"},"n":1e300}') },
    {
      type: 'llm_called',
      prompt_tokens: 1e12,
      cost_usd: 1e12,
      duration_ms: 1e12,
      response: '',
      attributes: { text: 1 },
    },
    { type: 'error_raised', error: 'no traceback', depth: 2 ** 31 - 1 },
  );
  for (const event of events) await send([event]).then(() => drain());
  const stored = await storedJson(events[0].session_id);
  expect(stored).toEqual(events.map(eventToJson));
  expect(JSON.stringify(stored[2].params)).toBe('{"__proto__":{"a":"\\ud83d"},"n":1e+300}');
});

test('keeps the first of an id, in one batch, a later one, or after a restart', async () => {
  const first = { type: 'llm_called', event_id: 'x', timestamp: at(1), trace_id: 't1', prompt_tokens: 1 };
  const [original, changed, other] = story(
    'repeat',
    first,
    { ...first, timestamp: '2031-01-01T00:00:00Z', trace_id: 't2', prompt_tokens: 100 },
    { ...first, project: 'other' },
  );
  await send([original, changed, other]);
  expect(await drain(() => caughtUp().then(() => send([changed])))).toEqual({
    'events stored': 2,
    'events repeat': 2,
  });
  await send([changed]);
  expect(await drain()).toEqual({ 'events repeat': 1 });
  expect(await storedJson('repeat')).toHaveLength(2);
  expect(await select('project, prompt_tokens', 'sessions', 'repeat')).toEqual([
    { project: 'default', prompt_tokens: 1 },
    { project: 'other', prompt_tokens: 1 },
  ]);
  expect(await select('DISTINCT trace_id', 'calls_by_trace', 'repeat')).toEqual([{ trace_id: 't1' }]);

  await assess({ session_id: 'repeat', assessment_id: 'a', summary: 'first' });
  await drain();
  await assess({ session_id: 'repeat', assessment_id: 'a', summary: 'second', timestamp: at(2) });
  await drain();
  expect(await select('summary, untimed', 'assessments', 'repeat')).toEqual([
    { summary: 'first', untimed: true },
  ]);
});

test('masks text wherever it stands', async () => {
  const key = `sk-${'a1B2'.repeat(10)}`;
  await send(
    story(
      'secret',
      {
        type: 'session_started',
        task: `use ${key}`,
        scope: [key],
        attributes: { db: { password: 'hunter2!x9' } },
      },
      { type: 'tool_invoked', name: 'curl', params: { args: [`a\n${key}`], [key]: 1 }, output: key },
      { type: 'error_raised', error: key, traceback: key },
      { type: 'session_ended', stop_reason: key },
    ),
  );
  const observations = [{ description: key, evidence: key }];
  await assess({ session_id: 'secret', assessment_id: 'a', summary: key, suggestions: [key], observations });
  await drain();
  for (const table of ['stored_events', 'stored_sessions', 'stored_assessments']) {
    const stored = JSON.stringify(await select('*', table, 'secret'));
    expect(stored).toContain('[masked');
    expect(stored).not.toMatch(/a1B2a1B2|hunter2/);
  }
});

test('passes over what is no part of a run, and sets aside what cannot be stored', async () => {
  await warehouse.command("ALTER TABLE stored_events ADD CONSTRAINT picky CHECK name != 'bad'");
  await send(story('picky', ...['a', 'bad', 'b', 'c'].map((name) => ({ type: 'tool_invoked', name }))));
  await send(story('kept-only', { type: 'trajectory_deleted', trajectory_id: 't' }));
  for (const topic of ['events', 'assessments'])
    await log.append(topic, [{ key: 'k', value: Buffer.from('junk') }]);
  expect(await drain()).toEqual({
    'events stored': 3,
    'events refused': 1,
    'events housekeeping': 1,
    'events unreadable': 1,
    'assessments unreadable': 1,
  });
  expect((await storedJson('picky')).map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  expect(await select('session_id', 'sessions', 'kept-only')).toEqual([]);
  expect(await log.spans('dead-letters')).toMatchObject([{ end: 2 }]);
});

test('erases a session from disk, and neither late events nor a rebuild bring it back', async () => {
  const jsons = [{ type: 'workflow_updated', slug: 'w' }, ...RUN].map((json) => ({ ...json, trace_id: 't' }));
  const ours =
    "merge('^(stored_(events|sessions|assessments)|sessions_by_time|calls_by_trace|workflow_updates)$')";
  const tablesWithIt = async () => (await select('DISTINCT _table', ours, 'gone')).length;
  await send(story('gone', ...jsons));
  await assess({ session_id: 'gone', assessment_id: 'a' });
  await drain();
  expect(await tablesWithIt()).toBe(6);
  const [part] = await warehouse.query(
    `SELECT path FROM system.parts
     WHERE table = 'stored_events' AND name IN (SELECT _part FROM stored_events WHERE session_id = 'gone')`,
  );

  await send(
    story(
      'gone',
      { type: 'session_erased', event_id: 'erase' },
      { type: 'message', role: 'user', event_id: 'late' },
    ),
  );
  await assess({ session_id: 'gone', assessment_id: 'b' });
  expect(await drain()).toEqual({ 'events housekeeping': 1, 'events erased': 1, 'assessments erased': 1 });
  expect(await tablesWithIt()).toBe(0);
  await expect.poll(() => existsSync(part.path)).toBe(false);

  await clearViews(warehouse);
  await log.forget(SINK_GROUP);
  await drain();
  expect(await tablesWithIt()).toBe(0);
  expect(await storedJson('run')).toHaveLength(7);
});

test('ends with the same tables whichever insert fails, and however the batches are cut', async () => {
  const tables = ['stored_events', 'stored_sessions', 'sessions_by_time', 'calls_by_trace'];
  const dump = () =>
    Promise.all(
      tables.map((table) =>
        warehouse.query(`SELECT * FROM ${table} FINAL WHERE project = 'crash' ORDER BY ALL`),
      ),
    );
  const events = ['a', 'b'].flatMap((id) =>
    story(id, ...RUN.map((json) => ({ ...json, project: 'crash', trace_id: 't' }))),
  );
  await send([...events.slice(0, 9), ...events]);
  await drain();
  const clean = await dump();
  expect(clean.map((rows) => rows.length)).toEqual([14, 2, 2, 6]);

  await clearViews(warehouse);
  // Each insert is refused, or lands with its answer lost, or works.
  const faults = [...'.r..l.r..lr...l..r'];
  async function insert(table, rows) {
    const fault = faults.shift() ?? '.';
    if (fault !== 'r') await warehouse.insert(table, rows);
    if (fault !== '.') throw new OutageError('ClickHouse', 'a fault');
  }
  const all = [];
  await readTopic(log, 'events', (batch) => void all.push(...batch.records));
  const records = all.slice(-23);
  // The handler is called directly, so that each try of a batch can be cut at another place.
  const newSink = () =>
    startSink({
      ...common,
      log: { ...log, consume: async (options) => options },
      warehouse: { ...warehouse, insert },
      metrics: new Registry(),
    });
  const batchOf = (from, next) => ({
    topic: 'events',
    partition: 0,
    from,
    next,
    records: records.slice(from, next),
  });
  const { onBatch } = await newSink();
  for (let [next, size] = [0, 5]; next < records.length; size = ((size + 2) % 5) + 1) {
    await onBatch(batchOf(next, next + size)).then(
      () => {
        next += size;
      },
      (error) => expect(error).toBeInstanceOf(OutageError),
    );
  }
  expect(faults).toEqual([]);
  expect(await dump()).toEqual(clean);

  // The partition changes hands. A sink resumes where it stopped although the other went on, and then past a gap.
  await clearViews(warehouse);
  const [a, b] = [await newSink(), await newSink()];
  for (const [sink, from, next] of [
    [a, 0, 2],
    [b, 2, 4],
    [a, 2, 3],
    [b, 3, 5],
    [a, 5, 8],
    [b, 8, 18],
    [a, 18, 23],
  ])
    await sink.onBatch(batchOf(from, next));
  expect(await dump()).toEqual(clean);
});
