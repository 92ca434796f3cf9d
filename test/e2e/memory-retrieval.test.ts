import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { inHoldout } from '@trimtab/memory';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { retrieveExamples } from '../../libs/sdk/src/examples.ts';
import { formatReport } from '../../services/cli/src/memory/report-markdown.ts';
import { freePort, ROOT, until } from '../rig/index.ts';
import { BIN, httpClient, up } from './harness.ts';
import { run, SECRET, stuck } from './memory/runs.ts';

const SHARE = 0.5;
let server;
const post = async (path, body, client = server) => (await client.request('POST', path, body)).body;
const search = async (body) => (await post('/v1/turns/search', body)).results;

function sessionsThat(what, withheld, count, project = 'default') {
  const ids = Array.from({ length: 100 }, (_, at) => `${what}-${at}`);
  return ids
    .filter((session_id) => inHoldout(what, { project, session_id }, SHARE) === withheld)
    .slice(0, count);
}

beforeAll(async () => {
  server = await up({
    settings: { capture: { idle_seconds: 1 }, holdout: { examples: SHARE, feedback: SHARE } },
  });
  const runs = [
    ...run('bad', 'Fix login', { status: 'failed' }),
    ...run('good', 'Fix the login page\nsoon'),
    ...run('other', 'Write release notes'),
    ...run('silent', 'Rename a column').slice(0, -1),
  ];
  await server.send([...runs, ...runs]);
  await until(
    'four trajectories',
    async () => (await server.list('/v1/trajectories?min_score=0')).length === 4,
  );
});

test('a silent session is captured, and without a model the summary is extracted and the search says so', async () => {
  expect(await post('/v1/trajectories/search', { query: 'rename column', max_score: 0.5 })).toMatchObject({
    mode: 'keyword',
    notice: 'Searched by keywords, because no embedding model is configured.',
    results: [
      {
        trajectory: {
          searchable_summary: expect.stringMatching(/^Rename a column\nTools: bash, edit\nError: /),
          outcome_score: 0.5,
          processed_by: 'heuristic',
          data: { outcome: { type: 'unknown' } },
        },
      },
    ],
  });
});

test('a session that goes on is captured again', async () => {
  const again = httpClient(server.url, { 'trimtab-project': 'again' });
  const events = run('s', 'Fix the login');
  const outcomes = async () => (await again.list('/v1/trajectories')).map(({ data }) => data.outcome.type);
  await again.send(events.slice(0, -1));
  await expect.poll(outcomes).toEqual(['unknown']);
  await again.send(events);
  await expect.poll(outcomes).toEqual(['success']);
});

test("the manual's example runs", () => {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/memory.md'), 'utf8'));
  const patient = code.replace('topK', 'timeoutMs: 60_000, topK');
  const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', patient], {
    cwd: join(ROOT, 'test'),
    env: { ...process.env, TRIMTAB_URL: server.url },
    encoding: 'utf8',
  });
  expect(printed).toMatch(/^Past prompt: Fix the login page soon\n {2}tool_call bash/);
});

test('turns are found once each, masked, by session and kind, and as the turns view has them', async () => {
  const found = await search({ query: 'pytest error saved login done edit', session_id: 'good' });
  const view = await server.trimtab([
    'sql',
    '--json',
    "SELECT id, session_id, parent_session_id, turn_idx, role, kind, tool_name, content, created_at FROM turns WHERE session_id = 'good' AND turn_idx != 3 ORDER BY turn_idx",
  ]);
  const records = found.map(({ record }) => record).sort((a, b) => a.turn_idx - b.turn_idx);
  expect(records).toEqual(JSON.parse(view.stdout));
  expect(JSON.stringify(found)).not.toContain(SECRET);
  expect(await search({ query: 'login failed', kinds: ['prompt'] })).toHaveLength(2);
  expect(await search({ query: 'bash' })).toHaveLength(8);
  expect(await post('/v1/turns/search?project=other', { query: 'login' })).toMatchObject({ results: [] });
  expect(await post('/v1/turns/search', { query: 'x', kinds: ['thought'] })).toMatchObject({
    field: 'kinds.0',
  });

  const { stdout } = await server.trimtab(['search', 'release', 'notes', '--kind', 'prompt']);
  expect(stdout).toMatch(/^other {2}turn 0 {2}prompt {2}score \d\.\d\d\n {2}Write release notes\n$/);
});

test('examples prefer the run that succeeded, and the agent goes on without them when Trimtab is down', async () => {
  const at = { url: server.url, timeoutMs: 60_000 };
  const [first, second] = await retrieveExamples('fix login', at);
  expect([first, second].map(({ prompt_record }) => prompt_record.session_id)).toEqual(['good', 'bad']);
  expect(first.score).toBeLessThan(second.score);
  expect(first.format({ contentCap: 20 }).split('\n')).toEqual([
    'Past prompt: Fix the login page s...',
    '  tool_call bash: {"command":"pytest"}',
    '  tool_result bash: Error: 4 failed, [ma...',
    '  tool_call edit: {"path":"src/auth.py...',
    '  tool_result edit: saved by good',
  ]);
  expect(await retrieveExamples('login', { ...at, excludeSessionId: 'good' })).toHaveLength(1);
  expect(await retrieveExamples('login', { ...at, minScore: 100 })).toEqual([]);

  const problems = [];
  const down = { url: `http://127.0.0.1:${await freePort()}`, onProblem: ({ code }) => problems.push(code) };
  expect(await retrieveExamples('login', down)).toEqual([]);
  expect(problems).toEqual(['unavailable']);
});

test('the report counts each turn once, and tells a holdout from a correlation', async () => {
  const shop = httpClient(server.url, { 'trimtab-project': 'shop' });
  await shop.send(run('past', 'Fix the login'));
  await expect.poll(async () => (await shop.list('/v1/trajectories')).length).toBe(1);
  const events = [];
  for (const withheld of [false, true]) {
    for (const [at, session_id] of sessionsThat('examples', withheld, 12, 'shop').entries()) {
      const answer = await post(
        '/v1/examples',
        { query: 'login', session_id, turn_idx: at % 2 ? 0 : null },
        shop,
      );
      expect(answer).toMatchObject({
        withheld,
        results: withheld ? [] : [{ record: { session_id: 'past' } }],
      });
      const turn = {
        session_id,
        event_id: 't',
        type: 'turn_ended',
        turn_idx: at % 3 ? 0 : null,
        completed: !withheld || at < 3,
        iterations: 2 + (at % 2),
        tool_error_count: 1,
      };
      events.push(turn, turn, {
        session_id,
        type: 'session_ended',
        status: turn.completed ? 'completed' : 'failed',
      });
    }
  }
  await shop.send([
    ...events,
    { type: 'turn_ended', session_id: 'old', timestamp: Date.now() - 10 * 86_400_000 },
  ]);

  await expect.poll(async () => (await shop.request('GET', '/v1/sessions/old')).status).toBe(200);
  const report = await shop.get('/v1/report');
  expect(report).toMatchObject({
    total_turns: 24,
    cohorts: [
      {
        label: 'with retrieval',
        turns: 12,
        completed: 12,
        completion_rate: 1,
        avg_iterations: 2.5,
        avg_tool_errors: 1,
      },
      { label: 'without retrieval', turns: 12, completed: 3, intervals: { avg_duration_ms: null } },
    ],
    differences: {
      completion_rate: { value: 0.75, clear: true },
      avg_iterations: { value: 0, clear: false },
    },
    holdouts: { examples: { cohorts: [{ completed: 12 }, { sessions: 12, completed: 3 }] }, feedback: null },
  });
  const markdown = formatReport(await shop.get('/v1/report?since_days=30'));
  expect(markdown).toContain('Total turns: 25.');
  expect(markdown).toMatch(/\| with retrieval +\| 12 +\| 12 +\| 100\.0% \(75\.8% to 100\.0%\)/);
  expect(markdown).toMatch(/## Holdout: examples[^#]*completion rate is higher.* A hash chose the sides/);
});

test('patterns count outcomes and errors by run', async () => {
  const counts = { trajectories: 4, success: 2, failure: 1, unknown: 1 };
  expect(await server.get('/v1/patterns?agent_id=coder&since_days=36500')).toMatchObject({
    by_agent: [{ name: 'coder', ...counts }],
    by_tool: [{ name: 'bash', ...counts }, { name: 'edit' }],
    by_tag: expect.arrayContaining([expect.objectContaining({ name: 'tool-errors', ...counts })]),
    errors: [
      { tool: 'bash', error: expect.stringMatching(/^Error: <n> failed/), trajectories: 4, unsuccessful: 2 },
    ],
  });
});

test('the command prints the report as Markdown or JSON', async () => {
  const [markdown, json] = await Promise.all(
    [['--since', '36500'], ['--json']].map((flags) => server.trimtab(['report', ...flags])),
  );
  expect(markdown.stdout).toMatch(/^# Trajectory report: last 36500 days\n.*## Most common errors/s);
  expect(JSON.parse(json.stdout)).toMatchObject({ since_days: 7, total_turns: 0 });
});

test('an agent reads its history and dismisses its assessment over MCP, unless it is in the holdout', async () => {
  const [[given], [withheld]] = [false, true].map((side) => sessionsThat('feedback', side, 1));
  for (const session of [given, withheld]) {
    const { event_ids } = await server.send(stuck(session));
    await server.contextAfter(session, event_ids.at(-1));
  }
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [BIN, 'mcp', '--url', server.url, '--session', given],
    }),
  );
  onTestFinished(() => client.close());
  const call = (name, args = {}) => client.callTool({ name, arguments: args });
  const text = async (...args) => (await call(...args)).content[0].text;

  expect((await client.listTools()).tools).toHaveLength(7);
  expect(JSON.parse(await text('search_history', { query: 'release' })).results).toMatchObject([
    { record: { session_id: 'other' } },
  ]);
  expect(
    JSON.parse(await text('search_trajectories', { query: 'login', min_score: 0.7 })).results,
  ).toMatchObject([{ trajectory: { session_id: 'good' } }]);
  const [session_id] = sessionsThat('examples', false, 1);
  expect(await text('get_examples', { query: 'release', session_id })).toMatch(
    /^Past prompt: Write release notes\n/,
  );

  const [heading, observer_name] = /### (\w+) \[(?:caution|warning)\]/.exec(await text('get_assessment'));
  expect(await call('dismiss_assessment', { observer_name: 'Nobody' })).toMatchObject({ isError: true });
  expect(await text('dismiss_assessment', { observer_name, reason: 'On purpose' })).toMatch(/^Dismissed\./);
  expect(await text('get_assessment')).not.toContain(heading);

  expect(await text('get_assessment', { session_id: withheld })).toBe('There is no current assessment.');
  await expect.poll(() => server.list(`/v1/sessions/${withheld}/assessments`)).not.toEqual([]);
  await expect
    .poll(async () =>
      (await server.get('/v1/report')).holdouts.feedback?.cohorts.map(({ sessions }) => sessions),
    )
    .toEqual([1, 1]);
});
