import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deriveId, parseEvent } from '@trimtab/events';
import { maskCredentials } from '@trimtab/mask';
import { eraseSessions, migrate } from '@trimtab/warehouse';
import { MIGRATIONS } from '@trimtab/warehouse/contract';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CAUSE_LINE_SQL, causeLine } from './cause-line.ts';
import { ERRORS } from './errors.fixture.ts';
import { errorPattern } from './errors.ts';
import {
  applyChanges,
  buildReport,
  indexColouredTurns,
  insertTurns,
  loadTrajectories,
  ModelError,
  searchTrajectories,
  searchTurns,
} from './index.ts';
import { turnContent } from './keywords/contents.ts';
import { postingsOf } from './keywords/postings.ts';

const path = mkdtempSync(join(tmpdir(), 'trimtab-memory-'));
let warehouse;
beforeAll(async () => {
  warehouse = await openEmbeddedWarehouse({ path });
  await migrate(warehouse, MIGRATIONS);
});
afterAll(async () => {
  await warehouse.close();
  rmSync(path, { recursive: true });
});

const index = (project, texts, kind = 'prompt') =>
  insertTurns(
    warehouse,
    texts.map((content, id) => ({
      project,
      session_id: `${kind}${id}`,
      id,
      turn_idx: 0,
      kind,
      content,
      received_at: 0,
    })),
  );
const find = async (project, query, more = {}) =>
  (await searchTurns(warehouse, { project, query, limit: 10, ...more })).map(({ record }) => record.content);

test('scores are those of FTS5', async () => {
  await index('fts', [
    'red fox',
    'red red red hen in a pen',
    'blue fox and hen',
    'owl',
    'an old owl',
    'cat',
    'dog',
  ]);
  const hits = await searchTurns(warehouse, { project: 'fts', query: 'red hen', limit: 10 });
  // From SQLite 3.40: SELECT -bm25(t) FROM t WHERE t MATCH 'red OR hen'.
  expect(hits.map(({ score }) => Number(score.toFixed(6)))).toEqual([1.404807, 0.88358, 0.660471]);
});

test('any text is a query, and identifiers, paths and unspaced scripts are found', async () => {
  const texts = [
    'the id of the user to get, a user id',
    'call get_user_id in a long line of other words',
    '用户登录失败了',
    'ログインできません',
    'edit src/auth/login.py',
    'login to src for auth py',
  ];
  await index('any', [...texts, ...Array.from({ length: 10 }, (_, at) => `filler ${at}`)]);
  await index('any', [JSON.stringify({ code: 'import os\nload_config()' })], 'tool_call');
  expect((await find('any', 'get_user_id'))[0]).toBe(texts[1]);
  expect((await find('any', 'auth/login.py'))[0]).toBe(texts[4]);
  expect(await find('any', '登录')).toEqual([texts[2]]);
  expect(await find('any', 'ログイン')).toEqual([texts[3]]);
  expect(await find('any', 'load')).toHaveLength(1);
  for (const query of [
    '',
    '"',
    "'; DROP TABLE postings; --",
    'NEAR(x AND *',
    '\0\ud83d',
    '{slots:String}',
    'q '.repeat(50_000),
  ])
    expect(await find('any', query)).toEqual([]);
  expect(await find('other', 'get_user_id')).toEqual([]);
});

test('the words of coloured output are found, and its codes are no words', async () => {
  const texts = [
    '\u001b[1;31mKookaburraError\u001b[39m',
    'wom\u001b[01;31m\u001b[Kbat\u001b[m\u001b[K',
    JSON.stringify({ output: '\u001b[38;5;9mnumbat\u001b(B\u001b[m' }),
    'loading\u001b[2Kquokka',
    '\u001b]8;;https://shop.test\u0007dingo\u001b]8;;\u0007',
  ];
  await index('colours', texts, 'tool_result');
  for (const [at, word] of ['KookaburraError', 'wombat', 'numbat', 'quokka', 'dingo'].entries())
    expect(await find('colours', word)).toEqual([texts[at]]);
  expect(await find('colours', texts[0])).toEqual([texts[0]]);
  expect(await find('colours', '39m')).toEqual([]);
});

test('coloured words that an earlier release indexed with their codes are found after the upgrade', async () => {
  const record = {
    id: 1,
    session_id: 's',
    turn_idx: 0,
    kind: 'tool_result',
    content: 'one \u001b[31mbilby\u001b[39m',
  };
  const source = { project: 'earlier', session_id: 's', received_at: 0, doc: 1 };
  await warehouse.insert('indexed_turns', [{ ...source, record: JSON.stringify(record) }]);
  await warehouse.insert('new_postings', [postingsOf(source, turnContent(record, record.content))]);
  expect(await find('earlier', 'bilby')).toEqual([]);
  await indexColouredTurns(warehouse);
  for (const word of ['bilby', 'one']) expect(await find('earlier', word)).toEqual([record.content]);
});

test('ClickHouse finds the cause of an error in the line where the curator does', async () => {
  const outputs = [...ERRORS.map(([output]) => output), `${'é\n'.repeat(9000)}KeyError: 1`];
  const found = await warehouse.query(
    `${CAUSE_LINE_SQL} SELECT line, status FROM (SELECT arrayJoin({outputs:Array(String)}) AS text)`,
    { outputs },
  );
  expect(found).toEqual(outputs.map(causeLine));
});

test('past its budget a search keeps the heaviest postings, and still fills its page', async () => {
  await index(
    'budget',
    Array.from({ length: 60 }, (_, at) => (at < 3 ? `rare common ${at}` : at < 25 ? `common ${at}` : 'x')),
  );
  expect(await find('budget', 'rare common', { limit: 3, maxPostings: 1 })).toHaveLength(3);
  expect(
    (await find('budget', 'rare common', { limit: 3, maxPostings: 1 })).every((text) =>
      text.startsWith('rare'),
    ),
  ).toBe(true);
  expect(await find('budget', 'rare common', { limit: 100, maxPostings: 1 })).toHaveLength(25);
});

test('a shortlisted turn gets its whole score, whatever the budget, and no more for being indexed twice', async () => {
  const texts = Array.from({ length: 200 }, (_, at) =>
    at < 3 ? 'rare common' : at < 60 ? `common ${at}` : 'x',
  );
  await index('whole', texts);
  const best = async (more) =>
    (await searchTurns(warehouse, { project: 'whole', query: 'rare common', limit: 1, ...more }))[0].score;
  const whole = await best();
  expect(await best({ maxPostings: 1 })).toBe(whole);
  await warehouse.command('SYSTEM STOP MERGES postings');
  await index('whole', texts.slice(0, 1));
  // Until a merge, the repeat makes its words a little less rare. Without "common" the score would lose a sixth.
  const repeated = await best();
  expect(repeated).toBeLessThanOrEqual(whole);
  expect(repeated).toBeGreaterThan(whole * 0.9);
  await warehouse.command('SYSTEM START MERGES postings');
});

test('of many turns that tie, the oldest come first', async () => {
  const turn = (id) => ({
    project: 'ties',
    session_id: `s${id}`,
    id,
    turn_idx: 0,
    kind: 'prompt',
    content: 'same words',
    created_at: new Date(id * 1000).toISOString(),
    received_at: id * 1e6,
  });
  await insertTurns(
    warehouse,
    Array.from({ length: 200 }, (_, id) => turn(id)),
  );
  const hits = await searchTurns(warehouse, { project: 'ties', query: 'same words', limit: 3 });
  expect(hits.map(({ record }) => record.id)).toEqual([0, 1, 2]);
});

let clock = 1_800_000_000;
const change = (project, type, trajectory_id, fields = {}) =>
  parseEvent(
    {
      type: `trajectory_${type}`,
      project,
      session_id: trajectory_id,
      trajectory_id,
      timestamp: clock++,
      ...fields,
    },
    { eventId: () => `e${clock}` },
  );
const apply = (changes) => applyChanges(warehouse, changes, maskCredentials);

test("a client's changes outlast repeats, late captures and outdated processing", async () => {
  const story = (project) => {
    const captured = change(project, 'saved', 'a', { data: { n: 1 }, event_count: 5 });
    return [
      captured,
      change(project, 'saved', 'a', { data: { n: 2, key: `sk-${'a1B2'.repeat(10)}` } }),
      change(project, 'processed', 'a', {
        saved_event_id: captured.event_id,
        searchable_summary: 'outdated',
      }),
      change(project, 'saved', 'a', { data: { n: 3 }, event_count: 9 }),
      change(project, 'saved', 'b', { data: {}, event_count: 5 }),
      change(project, 'deleted', 'b'),
      change(project, 'saved', 'b', { data: {}, event_count: 9 }),
      change(project, 'saved', 'erased', { data: {} }),
    ];
  };
  for (const project of ['whole', 'reversed']) {
    await eraseSessions(warehouse, [{ project, session_id: 'erased' }]);
    const changes = story(project);
    await apply(project === 'whole' ? changes : changes.toReversed());
    await apply(changes.slice(0, 5));
    const found = await loadTrajectories(
      warehouse,
      ['a', 'b', 'erased'].map((trajectory_id) => ({ project, trajectory_id })),
    );
    expect(found.map(({ row, data }) => [row.trajectory_id, row.searchable_summary, data])).toEqual([
      ['a', null, { n: 2, key: expect.stringContaining('masked') }],
    ]);
  }
});

test('a search by meaning finds the true neighbours, and a filter never shortens it', async () => {
  const noise = (seed, scale) =>
    Array.from(
      { length: 96 },
      (_, at) => scale * (Number.parseInt(deriveId(seed, at).slice(0, 4), 16) / 65_536 - 0.5),
    );
  const query = noise('query', 1);
  // The higher its number, the further from the query. The agent "rare" has only the furthest.
  const vectorOf = (n) =>
    noise(n < 5 ? 'near' : n, n < 5 ? 0.1 * (n + 1) : 5).map(
      (value, at) => value + (n < 595 ? query[at] : -9 * query[at]),
    );
  await apply(
    Array.from({ length: 600 }, (_, n) => [
      change('near', 'saved', `t${n}`, { data: {}, agent_id: n < 595 ? 'usual' : 'rare' }),
      change('near', 'processed', `t${n}`, {
        searchable_summary: `run number${n}`,
        outcome_score: n / 600,
        embedding: vectorOf(n),
        embedding_model: 'm',
      }),
    ]).flat(),
  );
  const embedder = { model: 'm', embed: async () => [query] };
  const search = (more, model = embedder) =>
    searchTrajectories(warehouse, model, {
      project: 'near',
      query: 'run',
      mode: 'semantic',
      limit: 5,
      ...more,
    });
  const ids = async (...args) => (await search(...args)).results.map(({ trajectory }) => trajectory.id);
  const furthest = ['t595', 't596', 't597', 't598', 't599'];

  expect(await ids({})).toEqual(['t0', 't1', 't2', 't3', 't4']);
  expect((await ids({ agent_id: 'rare' })).sort()).toEqual(furthest);
  expect((await ids({ min_score: 595 / 600, mode: 'keyword' })).sort()).toEqual(furthest);
  expect(await ids({ query: 'number4', mode: 'hybrid', limit: 2 })).toEqual(['t4', 't0']);

  await apply([change('near', 'deleted', 't0'), change('near', 'saved', 't1', { data: {} })]);
  expect(await search({ limit: 1 })).toMatchObject({
    results: [{ trajectory: { id: 't2' } }],
    notice: 'Not yet embedded with m: 1.',
  });
  expect(await ids({ query: 'number0 number1', mode: 'keyword' })).toEqual([]);
  const down = { model: 'm', embed: () => Promise.reject(new ModelError('m is down')) };
  for (const [model, cause] of [
    [down, 'm is down'],
    [{ ...embedder, model: 'new' }, 'nothing is embedded with new yet'],
  ])
    expect(await search({ query: 'number7' }, model)).toMatchObject({
      mode: 'keyword',
      results: [{ trajectory: { id: 't7' } }],
      notice: expect.stringContaining(cause),
    });
});

test('before any merge, searches follow new scores, summaries, vectors and erasures', async () => {
  const tables = ['stored_trajectories', 'trajectory_embeddings'];
  for (const table of tables) await warehouse.command(`SYSTEM STOP MERGES ${table}`);
  const processed = (id, searchable_summary, outcome_score, embedding) =>
    change('fresh', 'processed', id, { searchable_summary, outcome_score, embedding, embedding_model: 'm' });
  const embedder = { model: 'm', embed: async () => [[1, 0, 0]] };
  const best = async (mode, more) => {
    const query = { project: 'fresh', query: 'login', mode, limit: 1, ...more };
    return (await searchTrajectories(warehouse, embedder, query)).results[0]?.trajectory.id;
  };
  const inEachMode = (more) => Promise.all(['semantic', 'keyword', 'hybrid'].map((mode) => best(mode, more)));

  await apply(['a', 'b', 'c', 'd', 'e', 'f', 'g'].map((id) => change('fresh', 'saved', id, { data: {} })));
  await apply([
    processed('a', 'login', 0.9, [1, 0, 0]),
    processed('b', 'login page', 0.9, [1, 1, 0]),
    processed('c', 'login page and form', 0.9, [1, 2, 0]),
    ...['d', 'e', 'f', 'g'].map((id) => processed(id, 'other', 0.9, [0, 0, 1])),
  ]);
  expect(await inEachMode({ min_score: 0.5 })).toEqual(['a', 'a', 'a']);
  await apply([processed('a', 'login', 0.1, [1, 0, 0])]);
  expect(await inEachMode({ min_score: 0.5 })).toEqual(['b', 'b', 'b']);
  await apply([processed('a', 'other', 0.9, [0, 1, 0])]);
  expect(await inEachMode()).toEqual(['b', 'b', 'b']);
  for (const table of tables) await warehouse.command(`SYSTEM START MERGES ${table}`);
  await eraseSessions(warehouse, [{ project: 'fresh', session_id: 'b' }]);
  expect(await inEachMode()).toEqual(['c', 'c', 'c']);
});

test("a report's tools and errors are the same from stored patterns as from outputs, and count a call once", async () => {
  const now = Date.now() * 1000;
  const outputs = [
    'cat: a/1.txt: No such file',
    'fine',
    'cat: b/2.txt: No such file',
    'Error: port 80 is in use',
  ];
  for (const project of ['with patterns', 'without']) {
    const sessions = [70, 3].map((count, at) => ({
      project,
      session_id: `s${at}`,
      event_count: count,
      last_event_at: now - at,
      status: at ? 'completed' : 'failed',
    }));
    const calls = sessions.flatMap(({ session_id, event_count }) =>
      Array.from({ length: event_count }, (_, at) => {
        const text = outputs[at % 4];
        const success = text === 'fine';
        const error_pattern = success || project === 'without' ? '' : errorPattern(text);
        const place = { event_index: at + 1, call_index: at + 1, event_id: `e${at}` };
        return {
          project,
          session_id,
          ...place,
          type: 'tool_invoked',
          name: 'bash',
          success,
          text,
          error_pattern,
        };
      }),
    );
    await warehouse.insert('stored_events', calls);
    await warehouse.insert('stored_events', calls.slice(5));
    await warehouse.insert('stored_sessions', sessions);
    const { tools, patterns } = await buildReport(warehouse, project, 1);
    expect(tools).toMatchObject([{ name: 'bash', calls: 73, failed_calls: 54 }]);
    expect(patterns.errors).toEqual([
      {
        tool: 'bash',
        error: 'cat: <path>: No such file',
        trajectories: 2,
        unsuccessful: 1,
        session_id: 's0',
      },
      {
        tool: 'bash',
        error: 'Error: port <n> is in use',
        trajectories: 1,
        unsuccessful: 1,
        session_id: 's0',
      },
    ]);
  }
});

test('a turn whose words are all common is found by the light postings of its candidates', async () => {
  const filler = (count) => Array.from({ length: count }, (_, at) => `w${at}`).join(' ');
  const texts = [
    ...Array(40).fill('alpha'),
    ...Array.from({ length: 50 }, () => `beta ${filler(6)}`),
    'alpha beta',
    ...Array(200).fill('other'),
  ];
  await index('common', texts);
  // The budget reaches the postings of alpha, and none of beta.
  const [best] = await searchTurns(warehouse, {
    project: 'common',
    query: 'alpha beta',
    limit: 1,
    maxPostings: 41,
  });
  expect(best.record.content).toBe('alpha beta');
});
