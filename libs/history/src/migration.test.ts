import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventToJson, parseEvent } from '@trimtab/events';
import { migrate } from '@trimtab/warehouse';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { eventToPayload, loadSessions, payloadToJson, readRun } from './index.ts';

const MIGRATIONS = fileURLToPath(new URL('../../../schemas/clickhouse', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'trimtab-migration-'));

const piece = fc.constantFrom('\ud83d', '\ude00', '\\', '"', 'ud83d', '\n', 'é', '1'.repeat(21), '}', ' ');
const awkward = fc.oneof(
  fc.array(piece).map((pieces) => pieces.join('')),
  fc.constantFrom(1e20, -1e19, 2 ** 63, 2 ** 64, 1e21, 1e300, 1 / 81_000, 7, true, null),
);
const attributes = [
  { n: 1e20 },
  { half: 'a\ud83d' },
  ...fc.sample(fc.object({ key: awkward.map(String), values: [awkward], maxDepth: 2 }), {
    seed: 1,
    numRuns: 300,
  }),
];
const events = attributes.map((attributes, at) =>
  parseEvent(
    { type: 'workflow_updated', session_id: 'flow', slug: `w${at}`, status: 'drafting', attributes },
    { eventId: () => `e${at}` },
  ),
);
const rowsOf = (project, payloadOf) =>
  events.map((event, at) => ({
    project,
    session_id: 'flow',
    event_index: at + 1,
    event_id: event.event_id,
    type: event.type,
    ...payloadOf(event),
  }));

let warehouse;
let lostBefore;

beforeAll(async () => {
  const released = join(folder, 'released');
  cpSync(MIGRATIONS, released, {
    recursive: true,
    filter: (path) => !/\d{4}_/.test(path) || /(000\d|0100)_/.test(path),
  });
  warehouse = await openEmbeddedWarehouse({ path: join(folder, 'warehouse') });
  await migrate(warehouse, released);
  await warehouse.insert(
    'stored_events',
    rowsOf('old', (event) => ({ fields: JSON.stringify(eventToJson(event)) })),
  );
  [lostBefore] = await warehouse.query("SELECT count() AS count FROM workflow_updates WHERE slug = ''");
  const said = (session_id, event_index, text, received_at) => ({
    project: 'old',
    session_id,
    event_index,
    type: 'message',
    text,
    received_at,
  });
  await warehouse.insert('stored_events', [
    said('whole', 1, 'Fix it', 1e15),
    said('whole', 2, 'Go on', 2e15),
    said('expired', 2, 'Go on', 2e15),
  ]);
  await warehouse.insert(
    'stored_sessions',
    ['whole', 'expired'].map((session_id) => ({
      project: 'old',
      session_id,
      event_count: 2,
      task: 'Fix it',
      received_at: 2e15,
    })),
  );
  const stored = (event_index, fields) => ({
    project: 'timed',
    session_id: 'parent',
    event_index,
    type: fields.type,
    fields: JSON.stringify(fields),
  });
  await warehouse.insert('stored_events', [
    stored(1, { type: 'child_returned', child_session_id: 'child', success: false }),
    stored(2, { type: 'session_ended', duration_ms: 90_000 }),
  ]);
  await warehouse.insert(
    'stored_sessions',
    ['parent', 'child'].map((session_id) => ({
      project: 'timed',
      session_id,
      event_count: 2,
      untimed: true,
      status: session_id === 'child' ? 'running' : 'completed',
    })),
  );
  const late = { project: 'late', session_id: 'traced' };
  await warehouse.insert('stored_events', [
    { ...late, event_index: 1, type: 'llm_called', cost_usd: 1, fields: '{}' },
    { ...late, event_index: 2, type: 'llm_called', cost_usd: 2, trace_id: 'own', fields: '{}' },
    { ...late, event_index: 4, type: 'llm_called', cost_usd: 4, trace_id: 'start', fields: '{}' },
  ]);
  await warehouse.insert('stored_sessions', [{ ...late, event_count: 4, trace_id: 'start' }]);
  await migrate(warehouse, MIGRATIONS);
  await warehouse.insert('stored_events', rowsOf('new', eventToPayload));
});

afterAll(async () => {
  await warehouse.close();
  rmSync(folder, { recursive: true });
});

test.each(['old', 'new'])(
  '%s rows keep their slug and their attributes, whatever numbers and text those hold',
  async (project) => {
    expect(lostBefore.count).toBeGreaterThan(50);
    const select = (columns, table) =>
      warehouse.query(
        `SELECT ${columns} FROM ${table} FINAL WHERE project = {project:String} AND session_id = 'flow' ORDER BY event_index`,
        { project },
      );
    expect(await select('slug, status', 'workflow_updates')).toEqual(
      events.map(({ slug, status }) => ({ slug, status })),
    );
    expect((await select('text, params, fields', 'stored_events')).map(payloadToJson)).toEqual(
      events.map(eventToJson),
    );
  },
);

test("an old session's task takes the time of the event that it came from, or none if that has expired", async () => {
  const refs = ['whole', 'expired'].map((session_id) => ({ project: 'old', session_id }));
  const times = [...(await loadSessions(warehouse, refs)).values()].map((row) => [
    row.session_id,
    row.task_received_at,
  ]);
  expect(Object.fromEntries(times)).toEqual({ whole: 1e15, expired: 0 });
  expect(
    await warehouse.query(
      "SELECT toUnixTimestamp64Micro(task_received_at) AS time FROM sessions_by_time FINAL WHERE project = 'old' ORDER BY time",
    ),
  ).toEqual([{ time: 0 }, { time: 1e15 }]);
});

test("an old session gets the duration that its end stated, and an old child its parent's word", async () => {
  const select = (columns, from) =>
    warehouse.query(`SELECT ${columns} FROM ${from} WHERE project = 'timed' ORDER BY session_id`);
  expect(await select('status, duration_ms', 'sessions')).toEqual([
    { status: 'failed', duration_ms: null },
    { status: 'completed', duration_ms: 90_000 },
  ]);
  expect(await select('duration_ms', 'sessions_by_time FINAL')).toEqual([
    { duration_ms: null },
    { duration_ms: 90_000 },
  ]);
  const loaded = await loadSessions(warehouse, [{ project: 'timed', session_id: 'parent' }]);
  expect([...loaded.values()]).toMatchObject([{ stated_duration_ms: 90_000 }]);
});

test('an old row whose attributes grew past their limit by masking is read for export', async () => {
  const session = { project: 'old', session_id: 'grown' };
  const json = {
    ...session,
    type: 'tool_invoked',
    event_id: 'e',
    name: 'bash',
    attributes: { user: 'ann', log: 'x'.repeat(300_000) },
  };
  await warehouse.insert('stored_events', [{ ...session, event_index: 1, fields: JSON.stringify(json) }]);
  const read = [];
  for await (const page of readRun(warehouse, session)) read.push(...page);
  expect(read).toMatchObject([
    { name: 'bash', attributes: { user: 'ann', log: expect.stringContaining('characters cut') } },
  ]);
});

test("an old call that came before its session's start joins that start's trace, once", async () => {
  for (const table of ['llm_calls', 'calls_by_trace FINAL']) {
    const costs = await warehouse.query(
      `SELECT trace_id, sum(cost_usd) AS cost FROM ${table} WHERE project = 'late' GROUP BY trace_id ORDER BY trace_id`,
    );
    expect(costs).toEqual([
      { trace_id: 'own', cost: 2 },
      { trace_id: 'start', cost: 5 },
    ]);
  }
});
