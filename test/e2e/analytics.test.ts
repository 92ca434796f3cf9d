import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../rig/index.ts';
import { SETTINGS, STORY } from './analytics-story.ts';
import { httpClient, MODES, trimtab, upIn } from './harness.ts';

const KEYS = {
  admin: 'admin-key-0123456789',
  reader: 'reader-key-0123456789',
  other: 'other-key-0123456789',
};
const keys = [
  { key: KEYS.admin, roles: ['admin'] },
  { key: KEYS.reader, roles: ['read'] },
  { key: KEYS.other, roles: ['admin'], project: "o'ther" },
];

/** At the price of house-model. */
const usage = (tokens_in, tokens_out, call_count) => ({
  tokens_in,
  tokens_out,
  call_count,
  cost_usd: (tokens_in * 2 + tokens_out * 10) / 1e6,
  unpriced_calls: 0,
});

const WORKFLOW = {
  slug: 'add-user-authentication',
  status: 'complete',
  phases: {
    planning: {
      ...usage(15_234, 3421, 3),
      duration_ms: 45_230,
      capabilities: { planning: usage(15_234, 3421, 3) },
    },
    review: { ...usage(28_456, 5123, 4), duration_ms: 62_100 },
    execution: {
      ...usage(142_890, 45_670, 12),
      duration_ms: 312_500,
      capabilities: {
        coding: { ...usage(98_000, 32_000, 8), truncated_count: 2 },
        writing: usage(44_890, 13_670, 4),
      },
    },
  },
  totals: { ...usage(186_580, 54_214, 19), total_tokens: 240_794, duration_ms: 419_830 },
  trace_ids: ['plan-trace', 'build-trace'],
  trace_count: 2,
  truncation_summary: {
    total_calls: 19,
    truncated_calls: 2,
    truncation_rate: 10.5,
    by_capability: { coding: 25, planning: 0, writing: 0 },
  },
  started_at: '2026-02-21T10:00:00Z',
  updated_at: '2026-02-21T10:07:00Z',
  completed_at: '2026-02-21T10:07:00Z',
};

const LONG = {
  type: 'tool_invoked',
  session_id: 'coder',
  name: 'cat',
  params: { path: 'a'.repeat(20) },
  output: '😀'.repeat(20),
  attributes: { note: 'b'.repeat(20) },
  event_id: 'long',
};

describe.for(MODES)('%s mode', (mode) => {
  let started;

  /** The story is sent twice, and another project has a session, a trace and a workflow of the same names. */
  async function start(context) {
    const server = await upIn(mode, context, { settings: { ...SETTINGS, keys } });
    const [api, reader, other] = Object.values(KEYS).map((key) =>
      httpClient(server.url, { authorization: `Bearer ${key}` }),
    );
    await api.send(STORY);
    await other.send([...STORY.slice(0, 3), LONG]);
    await api.send(STORY);
    await expect
      .poll(
        async () =>
          /outcome="repeat"\} (\d+)/.exec((await api.get('/metrics')).match(/^trimtab_sink.*/gm).join())?.[1],
      )
      .toBe(String(STORY.length));
    await expect
      .poll(() => api.list('/v1/sessions/coder/assessments'))
      .toContainEqual(expect.objectContaining({ observer_name: 'Stall', severity: 'warning' }));
    return { server, api, reader, other };
  }
  const serve = (context) => (started ??= start(context));
  const ids = (items) => items.map((item) => item.session_id);

  test('gives the worked example of a workflow', async (context) => {
    const { api } = await serve(context);
    const path = '/trajectory-api/workflows/add-user-authentication';
    expect(await api.get(path)).toEqual(WORKFLOW);
    expect((await api.get(`${path}?format=json`)).traces).toMatchObject([
      { trace_id: 'plan-trace', totals: usage(43_690, 8544, 7) },
      { trace_id: 'build-trace', totals: usage(142_890, 45_670, 12) },
    ]);
    expect(await api.list('/trajectory-api/workflows?limit=1')).toMatchObject([
      {
        slug: 'quick fix',
        status: 'reviewing',
        completed_at: null,
        totals: { cost_usd: 0.5, unpriced_calls: 3 },
      },
      { slug: WORKFLOW.slug, totals: WORKFLOW.totals, started_at: WORKFLOW.started_at },
    ]);
  });

  test("gives other capabilities the phase of the workflow's status, in log order when times are equal", async (context) => {
    const { api } = await serve(context);
    expect(await api.get('/trajectory-api/workflows/quick%20fix')).toMatchObject({
      phases: {
        execution: { tokens_in: 1, cost_usd: null, unpriced_calls: 1 },
        planning: { tokens_in: 20, capabilities: { fast: { truncated_count: 1 } } },
        review: { tokens_in: 9300, cost_usd: 0.5, unpriced_calls: 1 },
      },
      truncation_summary: { total_calls: 1, truncated_calls: 0, truncation_rate: 0 },
    });
  });

  test('gives context stats under every filter', async (context) => {
    const { api } = await serve(context);
    const stats = (query) => api.get(`/trajectory-api/context-stats?${query}`);
    expect(await stats('trace_id=quick-trace&capability=odd&format=json')).toEqual({
      summary: {
        total_calls: 2,
        calls_with_budget: 1,
        avg_utilization: 56.3,
        truncation_rate: 0,
        total_budget: 16_000,
        total_used: 9000,
      },
      by_capability: {
        odd: {
          call_count: 2,
          avg_budget: 16_000,
          avg_used: 9000,
          avg_utilization: 56.3,
          truncation_rate: 0,
          max_utilization: 56.3,
        },
      },
      calls: [
        { request_id: 'e7', model: 'nobody-knows', budget: 0, used: 300, utilization: 0 },
        { request_id: 'r1', budget: 16_000, used: 9000, utilization: 56.3 },
      ].map((call) => ({
        ...call,
        session_id: 'quick',
        trace_id: 'quick-trace',
        capability: 'odd',
        truncated: false,
        timestamp: '2026-02-21T10:08:20Z',
      })),
    });
    const ofWorkflow = await stats(`workflow=${WORKFLOW.slug}&format=json&limit=3`);
    expect(ofWorkflow.summary).toMatchObject({
      total_calls: 19,
      avg_utilization: 15.3,
      truncation_rate: 10.5,
    });
    expect(ofWorkflow.calls).toHaveLength(3);
    const counts = [
      '',
      'capability=coding',
      'trace_id=none',
      `workflow=${WORKFLOW.slug}&trace_id=plan-trace`,
    ];
    expect(await Promise.all(counts.map(async (query) => (await stats(query)).summary.total_calls))).toEqual([
      23, 8, 0, 7,
    ]);
  });

  test('gives the totals and ordered calls of a trace and a loop', async (context) => {
    const { api } = await serve(context);
    const totals = { ...usage(142_890, 45_670, 12), total_tokens: 188_560, duration_ms: 312_500 };
    const common = { totals, tool_call_count: 7, tool_error_count: 6 };
    expect(await api.get('/trajectory-api/traces/build-trace')).toEqual({
      ...common,
      trace_id: 'build-trace',
      session_ids: ['coder'],
      started_at: '2026-02-21T10:02:10Z',
      ended_at: '2026-02-21T10:02:33Z',
    });
    expect(await api.get('/trajectory-api/loops/coder')).toEqual({
      ...common,
      loop_id: 'coder',
      status: 'failed',
      trace_ids: ['build-trace'],
      started_at: '2026-02-21T10:02:00Z',
      ended_at: '2026-02-21T10:02:50Z',
    });
    for (const path of ['traces/build-trace', 'loops/coder']) {
      const first = await api.get(`/trajectory-api/${path}?format=json&limit=10`);
      const rest = await api.get(`/trajectory-api/${path}?format=json&cursor=${first.next_cursor}`);
      expect([...first.calls, ...rest.calls].map((call) => call.event_id)).toEqual(
        Array.from({ length: 19 }, (_, index) => `e${index + 2}`),
      );
      expect(first.calls.slice(7, 9)).toMatchObject([
        { type: 'llm_called', model: 'house-model', tokens_in: 12_250, cost_usd: 0.0645 },
        { type: 'tool_invoked', name: 'bash', success: false, duration_ms: 500 },
      ]);
      expect(rest.next_cursor).toBeNull();
    }
  });

  test('lists sessions newest first, under every filter', async (context) => {
    const { api } = await serve(context);
    const list = async (query) => ids(await api.list(`/v1/sessions?limit=1&${query}`));
    expect(await list('')).toEqual(['quick', 'coder', 'dispatcher', 'planner']);
    expect(await list('agent_id=coder')).toEqual(['quick', 'coder']);
    expect(await list('status=running')).toEqual(['quick', 'dispatcher']);
    expect(await list('severity=caution,warning&agent_id=coder&status=failed')).toEqual(['coder']);
    expect(await list('severity=warning&agent_id=architect')).toEqual([]);
    expect(await list('parent_session_id=planner')).toEqual(['coder']);
    expect(await list('since=2026-02-21T10:02:00Z')).toEqual(['quick', 'coder']);
    expect(await api.list('/v1/agents?limit=1')).toEqual([
      { agent_id: 'architect', session_count: 1 },
      { agent_id: 'coder', session_count: 2 },
    ]);
    const coder = await api.get('/v1/sessions/coder');
    expect(coder).toMatchObject({
      task: 'Build the login',
      status: 'failed',
      duration_ms: 50_000,
      tool_error_count: 6,
      cost_usd: 0.74248,
      live: { call_index: 7, ended: true, tokens_used: 188_560 },
    });
    expect(await api.list('/v1/sessions/coder/assessments?limit=1')).toHaveLength(coder.assessment_count);
  });

  test('cuts and annotates events on request, and gives one whole', async (context) => {
    const { api, other } = await serve(context);
    expect(await other.list('/v1/sessions/coder/events?max_text=12')).toEqual([
      {
        ...LONG,
        project: "o'ther",
        timestamp: expect.any(String),
        success: true,
        output: '😀'.repeat(12),
        params: '{"path":"aaa',
        attributes: undefined,
        cut: true,
      },
    ]);
    expect(await other.get('/v1/sessions/coder/events/long')).toMatchObject(LONG);
    const { items } = await api.get('/v1/sessions/coder/events?annotate=true&max_text=100&cursor=8&limit=3');
    expect(
      items.map(({ event_index, call_index, cost_usd, cut }) => [event_index, call_index, cost_usd, cut]),
    ).toEqual([
      [9, 0, 0.0645, undefined],
      [10, 1, undefined, undefined],
      [11, 2, undefined, undefined],
    ]);
  });

  test('names the cause of a bad request or a missing thing', async (context) => {
    const { api } = await serve(context);
    for (const [path, status, message] of [
      ['/trajectory-api/workflows/..%2Fetc', 400, 'slug: "../etc" is not a slug'],
      ['/trajectory-api/workflows/nope', 404, 'There is no workflow "nope".'],
      ['/trajectory-api/workflows/nope?format=xml', 400, 'format: '],
      ['/trajectory-api/context-stats?workflow=nope', 404, 'There is no workflow "nope".'],
      ['/trajectory-api/context-stats?limit=-1', 400, 'limit: '],
      ['/trajectory-api/traces/nope', 404, 'There is no call in trace "nope".'],
      ['/trajectory-api/loops/nope', 404, 'There is no loop "nope".'],
      ['/v1/sessions?cursor=junk', 400, 'cursor: must be the next_cursor of this list'],
      ['/v1/sessions?since=yesterday', 400, 'since: must be an ISO 8601 time'],
      ['/v1/sessions?severity=dire', 400, 'severity'],
      ['/v1/sessions/nope/events', 404, 'There is no session "nope".'],
      ['/v1/sessions/nope/assessments', 404, 'There is no session "nope".'],
      ['/v1/sessions/coder/events/long', 404, 'There is no event "long" in session "coder".'],
    ]) {
      expect(await api.request('GET', path), path).toMatchObject({
        status,
        body: { message: expect.stringContaining(message) },
      });
    }
  });

  test('runs SQL for an admin key, within its project', async (context) => {
    const { reader, other } = await serve(context);
    const query = 'SELECT slug, llm_call_count FROM workflows';
    expect((await other.request('POST', '/v1/sql', { query })).body.rows).toEqual([[WORKFLOW.slug, 1]]);
    expect(await reader.request('POST', '/v1/sql', { query })).toMatchObject({ status: 403 });
    expect(await other.request('POST', '/v1/sql', { query: 'DROP VIEW sessions' })).toMatchObject({
      status: 400,
      body: { error: 'invalid_query' },
    });
  });

  test('has the views, and answers the queries, of docs/sql.md', async (context) => {
    const { api } = await serve(context);
    const page = readFileSync(join(ROOT, 'docs', 'sql.md'), 'utf8');
    async function sql(query) {
      const { status, body } = await api.request('POST', '/v1/sql', { query });
      expect(status, `${query}: ${body.message}`).toBe(200);
      return body;
    }
    const views = [...page.matchAll(/^\| `(\w+)` \| [^|]+ \| (`.*`) \|$/gm)];
    expect(views).toHaveLength(10);
    for (const [, view, documented] of views) {
      const { columns } = await sql(`SELECT * FROM ${view}`);
      expect(columns.map(({ name }) => name)).toEqual(['project', ...documented.match(/\w+/g)]);
    }
    const firstRows = [];
    for (const [, query] of page.matchAll(/```sql\n(.*?)```/gs)) firstRows.push((await sql(query)).rows[0]);
    expect(firstRows).toEqual([
      ['2026-02-21', 'coder', 1.2425, 3],
      ['nobody-knows', 3, 321],
      ['coder', 'failed', 0.74248, 'Build the login'],
      ['bash', 7, 6, 500],
      ['bash', 'AssertionError: N failed', 6],
      ['coder', 'bash', '{"command":"pytest"}', 7],
      ['warning', 1, 0],
      ['coder', 6, 'bash', '{"command":"pytest"}'],
      [WORKFLOW.slug, 'execution', 188_560, 2],
      ['coder', 0, 'prompt', 'Build the login'],
    ]);
    expect((await sql('SELECT slug, total_tokens, cost_usd FROM workflows ORDER BY slug')).rows).toEqual([
      [WORKFLOW.slug, 240_794, 0.9153],
      ['quick fix', 9321, 0.5],
    ]);
  });

  test('trimtab sql prints a table, JSON or CSV, whether the server runs or not', async (context) => {
    const { server } = await serve(context);
    const query = `SELECT project, count() AS n, if(n > 2, 'a,"b"\\e', NULL) AS note FROM sessions GROUP BY project ORDER BY n`;
    const direct = (...args) =>
      trimtab(['sql', '--data', server.data, ...args], { env: server.env, input: query });
    const [table, json] = await Promise.all([
      mode === 'local' ? server.trimtab(['sql', query]) : direct(query),
      direct('--json', '-'),
    ]);
    expect(table.stdout).toBe(
      `project  n  note\n-------  -  ------\no'ther   2  NULL\ndefault  4  a,"b"\ufffd\n(2 rows)\n`,
    );
    expect(JSON.parse(json.stdout)).toEqual([
      { project: "o'ther", n: 2, note: null },
      { project: 'default', n: 4, note: 'a,"b"\x1b' },
    ]);
    await server.stop();
    expect(await direct('--csv', query)).toEqual({
      code: 0,
      stdout: `project,n,note\no'ther,2,\ndefault,4,"a,""b""\x1b"\n`,
      stderr: '',
    });
    expect(await direct('SELECT nope FROM sessions')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Unknown expression identifier `nope`'),
    });
  });
});
