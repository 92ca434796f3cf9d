import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { httpClient, jsonLines, MODES, parseLines, tempFile, trimtab, up, upIn } from './harness.ts';

const settings = {
  agents: [
    { match: { agent_id: 'hangs' }, silence_seconds: 1, budget: { max_seconds: 1 } },
    { match: { agent_id: 'lead' }, budget: { max_cost_usd: 10, include_children: true } },
    { match: { agent_id: 'ci-*', labels: { tier: 'free' } }, budget: { max_cost_usd: 5 } },
  ],
};

const inSession = (session_id, events, more = {}) =>
  events.map((event) => ({ ...more, ...event, session_id }));
const started = (agent_id, more) => ({ type: 'session_started', agent_id, task: 'Fix the build', ...more });
const spends = (cost_usd) => ({ type: 'llm_called', model: 'm', prompt_tokens: 100, cost_usd });
const word = (number) => String(number).replace(/\d/g, (digit) => 'ghijklmnop'[digit]);
const calls = (count) =>
  Array.from({ length: count }, (_, at) => ({
    type: 'tool_invoked',
    name: 'look',
    params: { key: word(at) },
    output: word(at),
  }));
const loop = Array(3).fill({ type: 'tool_invoked', name: 'look', params: { key: 'a' }, output: 'a' });
const ended = { type: 'session_ended' };
const ago = (seconds) => new Date(Date.now() - seconds * 1000).toISOString();

const assessmentsOf = (client, id) => client.list(`/v1/sessions/${id}/assessments`).catch(() => []);
const alarmsOf = async (client, id) =>
  (await assessmentsOf(client, id))
    .filter(({ severity }) => severity !== 'info')
    .map((one) => `${one.observer_name}: ${one.summary}`);
const sessionOf = async (client, id) => (await client.request('GET', `/v1/sessions/${id}`)).body;

describe.each(MODES)('in %s mode', (mode) => {
  let server;
  async function inProject(context, project) {
    server ??= upIn(mode, context, { settings });
    const { url, trimtab: run } = await server;
    return {
      ...httpClient(url, { 'trimtab-project': project }),
      run: (...args) => run([...args, '--project', project]),
    };
  }

  test("a policy's budget holds in the worker, in observe and in replay alike", async (context) => {
    const client = await inProject(context, 'policy');
    const events = [
      ...inSession('free', [started('ci-web', { labels: { tier: 'free' } }), spends(63)]),
      ...inSession('paid', [started('ci-web', { labels: { tier: 'paid' } }), spends(63)]),
    ];
    await client.send(events);
    await expect
      .poll(() => alarmsOf(client, 'free'))
      .toEqual(['Resources: You have exhausted your cost budget.']);
    const observed = await (await server).trimtab([
      'observe',
      '--json',
      tempFile('run.jsonl', jsonLines(events)),
    ]);
    expect(parseLines(observed.stdout)).toMatchObject([{ session_id: 'free', severity: 'warning' }]);
    await expect.poll(async () => (await client.list('/v1/sessions')).length).toBe(2);
    expect(JSON.parse((await client.run('replay', '--json')).stdout)).toMatchObject({
      changed_sessions: 0,
      outcomes: [{ sessions: 2, would: { alarmed_sessions: 1 } }],
    });
  });

  test('sessions are listed by label and by a range of time, and SQL has the labels', async (context) => {
    const client = await inProject(context, 'labels');
    const user = "o'brien=a:b\\";
    await client.send([
      {
        ...started('a', { labels: { version: '1', user } }),
        session_id: 'old',
        timestamp: '2026-01-01T00:00:00Z',
      },
      { ...started('a', { labels: { version: '2' } }), session_id: 'new', timestamp: '2026-02-01T00:00:00Z' },
      { type: 'labels_updated', labels: { user }, session_id: 'new' },
    ]);
    const idsOf = async (...pairs) =>
      (await client.list(`/v1/sessions?${new URLSearchParams(pairs)}`)).map((one) => one.session_id);
    await expect.poll(() => idsOf(['label', `user=${user}`])).toEqual(['new', 'old']);
    expect(await idsOf(['label', `user=${user}`], ['label', 'version:2'])).toEqual(['new']);
    expect(await idsOf(['since', '2026-01-01'], ['until', '2026-02-01'])).toEqual(['old']);
    expect((await sessionOf(client, 'new')).labels).toEqual({ version: '2', user });
    expect(await client.request('GET', '/v1/sessions?label=version')).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('NAME=VALUE') },
    });
    const sql = "SELECT session_id FROM sessions WHERE project = 'labels' AND labels['version'] = '1'";
    const { trimtab: run, data, env } = await server;
    const ask =
      mode === 'local'
        ? run(['sql', '--json', '--data', data, sql])
        : trimtab(['sql', '--json', sql], { env });
    expect(JSON.parse((await ask).stdout)).toEqual([{ session_id: 'old' }]);
  });

  test('only a session that hangs at work is told of its silence, and its time runs out', async (context) => {
    const client = await inProject(context, 'silence');
    const begins = { type: 'tool_requested', name: 'bash', params: { command: 'npm install' } };
    await client.send([
      ...inSession('waits', [started('hangs'), { type: 'turn_ended' }]),
      ...inSession('imported', [started('hangs'), begins], { timestamp: ago(600) }),
      ...inSession('hung', [started('hangs'), begins]),
    ]);
    await expect
      .poll(() => alarmsOf(client, 'hung'))
      .toEqual([
        'Resources: You have reached the time deadline.',
        expect.stringMatching(
          /^Silence: Nothing has been heard .* Its `bash` call has not returned\. It is past its deadline\.$/,
        ),
      ]);
    const hung = await sessionOf(client, 'hung');
    expect(hung.live.budget.remaining_seconds).toBeLessThan(0);
    expect(hung.duration_ms).toBeLessThan(1000);
    for (const id of ['waits', 'imported'])
      expect(await sessionOf(client, id)).toMatchObject({ event_count: 2, alarm_count: 0 });
  });

  test("a baseline comes with an agent's fiftieth good run, and a verdict decides which are good", async (context) => {
    const client = await inProject(context, 'baseline');
    const history = Array.from({ length: 49 }, (_, at) =>
      inSession(`h${at}`, [started('coder'), ...calls(1 + (at % 4)), ended]),
    );
    await client.send([
      ...history.flat(),
      ...inSession('graded', [
        started('coder'),
        ...calls(9),
        ended,
        { type: 'verdict_given', outcome: 'failure' },
      ]),
      ...inSession('long', [started('coder'), ...calls(6)]),
      ...inSession('other', [started('writer'), ...calls(6)]),
    ]);
    await expect.poll(async () => (await client.list('/v1/trajectories?limit=100')).length).toBe(50);
    expect((await sessionOf(client, 'long')).event_count).toBe(7);

    const failedButRight = [
      { ...ended, status: 'failed' },
      { type: 'verdict_given', outcome: 'success' },
    ];
    await client.send([
      ...inSession('h49', [started('coder'), ...calls(5), ...failedButRight]),
      ...inSession('long', [spends(0)]),
    ]);
    await expect
      .poll(() => alarmsOf(client, 'long'))
      .toEqual([
        "Baseline: This run has made 6 tool calls. Of this agent's last 50 runs that went well, 98% made at most 4.",
      ]);
    expect(await alarmsOf(client, 'other')).toEqual([]);
  });

  test("a parent's figures come with and without its children, and its budget can cover them", async (context) => {
    const client = await inProject(context, 'children');
    await client.send([
      ...inSession('parent', [started('lead'), spends(1)]),
      ...inSession('child', [started('helper'), spends(4)], { parent_session_id: 'parent' }),
      ...inSession('grandchild', [started('helper'), spends(6), ...loop], { parent_session_id: 'child' }),
    ]);
    await expect
      .poll(() => alarmsOf(client, 'parent'))
      .toContain("Resources: You have exhausted your cost budget. These figures include your sub-agents'.");
    await expect
      .poll(() => sessionOf(client, 'child'))
      .toMatchObject({
        event_count: 2,
        cost_usd: 4,
        severity: null,
        with_children: {
          session_count: 2,
          cost_usd: 10,
          total_tokens: 200,
          tool_call_count: 3,
          severity: 'caution',
          cut: false,
        },
      });
    expect(await sessionOf(client, 'parent')).toMatchObject({
      cost_usd: 1,
      with_children: { session_count: 3, cost_usd: 11 },
      live: { cost_usd: 1, budget: { cost_usd: 11, include_children: true } },
    });
  });

  test('a late verdict, rating or dismissal changes the outcome, and not the length or the end of a run', async (context) => {
    const client = await inProject(context, 'verdict');
    const start = Date.now() - 3_600_000;
    const run = [
      ...inSession('run', [started('coder'), ...loop], { timestamp: start }),
      { ...ended, session_id: 'run', timestamp: start + 3000 },
    ];
    await client.send(run);
    const trajectory = async () => (await client.list('/v1/trajectories'))[0];
    await expect.poll(async () => (await trajectory())?.data.outcome.type).toBe('partial_success');

    const [{ assessment_id }] = await assessmentsOf(client, 'run');
    expect(
      (await client.run('grade', 'run', 'failure', '--score', '0.1', '--reason', 'Wrong file')).stdout,
    ).toBe('Graded run as failure.\n');
    expect((await client.run('rate', 'run', assessment_id, 'wrong')).code).toBe(0);
    await client.send({ type: 'feedback_replied', session_id: 'run', reply: 'dismiss' });
    await expect
      .poll(() => sessionOf(client, 'run'))
      .toMatchObject({
        event_count: 8,
        verdict: { outcome: 'failure', score: 0.1, reason: 'Wrong file' },
        status: 'completed',
        duration_ms: 3000,
        live: { ended: true, budget: { elapsed_seconds: 3 } },
      });
    expect(await assessmentsOf(client, 'run')).toMatchObject([{ rating: 'wrong' }]);
    await expect.poll(trajectory).toMatchObject({
      outcome_score: 0.1,
      data: { outcome: { type: 'failure', source: 'verdict' }, metadata: { duration_ns: 3e9 } },
    });
    expect(JSON.parse((await client.run('replay', '--json')).stdout).outcomes).toMatchObject([
      { status: 'failure' },
    ]);
    const examples = await client.request('POST', '/v1/examples', { query: 'Fix the build', min_score: 0 });
    expect(examples.body.results).toMatchObject([{ outcome: 'failure' }]);
  });

  test('a patched outcome is a verdict, and a later verdict reaches the patched trajectory', async (context) => {
    const client = await inProject(context, 'patch');
    await client.send(inSession('run', [started('coder'), ...calls(1), ended]));
    await expect.poll(async () => (await client.list('/v1/trajectories')).length).toBe(1);
    const [{ id, data }] = await client.list('/v1/trajectories');
    const patch = (more) => client.request('PATCH', `/v1/trajectories/${id}`, { data: { ...data, ...more } });
    await patch({ note: 'no verdict' });
    await patch({ note: 'kept', outcome: { type: 'failure', reasoning: ['The tests fail'] } });
    await expect
      .poll(() => sessionOf(client, 'run'))
      .toMatchObject({ event_count: 4, verdict: { outcome: 'failure', reason: 'The tests fail' } });

    expect((await client.request('POST', '/v1/sessions/run/verdict', { outcome: 'success' })).status).toBe(
      202,
    );
    await expect
      .poll(() => client.get(`/v1/trajectories/${id}`))
      .toMatchObject({ data: { note: 'kept', outcome: { type: 'success' } } });
    const refusals = await Promise.all([
      client.request('POST', '/v1/sessions/nobody/verdict', { outcome: 'success' }),
      client.request('POST', '/v1/sessions/run/assessments/none/rating', { rating: 'right' }),
      client.request('POST', '/v1/sessions/run/verdict', { outcome: 'good' }),
      client.request('POST', '/v1/sessions/run/verdict', { outcome: 'success', score: 7 }),
    ]);
    expect(refusals.map(({ status }) => status)).toEqual([404, 404, 400, 400]);
  });
});

test('a silence survives a kill -9, and a rebuild gives the same one and no other', async () => {
  const silent = { settings: { silence_seconds: 3 } };
  const first = await up(silent);
  const { event_ids } = await first.send(inSession('hung', [started('coder')]));
  await first.contextAfter('hung', event_ids[0]);
  await first.stop('SIGKILL');
  const second = await up({ ...silent, data: first.data });
  await expect
    .poll(() => alarmsOf(second, 'hung'))
    .toEqual([expect.stringMatching(/^Silence: .* The first step has not returned/)]);
  const before = await assessmentsOf(second, 'hung');
  await second.stop();
  expect((await trimtab(['rebuild', '--data', first.data], { env: second.env })).code).toBe(0);
  expect(await assessmentsOf(await up({ ...silent, data: first.data }), 'hung')).toEqual(before);
});

test('config check shows the policy that an agent gets, and names what is wrong', async () => {
  const check = (content, ...flags) =>
    trimtab(['config', 'check', tempFile('trimtab.yaml', stringify(content)), ...flags]);
  expect((await check(settings, '--agent', 'ci-web', '--label', 'tier=free')).stdout).toMatch(
    /^The settings are valid\.\n\nPolicy agents\[2\], .*\n {2}Budget: max_cost_usd 5\n {2}Silence: after 600 s\n {2}Observers: Resources, Stall/,
  );
  expect(JSON.parse((await check(settings, '--agent', 'ci-web', '--json')).stdout).policies).toMatchObject([
    { policy: null, budget: {} },
  ]);
  for (const [policy, message] of [
    [{ budget: { max_cost: 5 } }, /agents\.0\.budget: .*max_cost/],
    [{ match: { labels: { version: 1.1 } } }, /agents\.0\.match\.labels\.version: must be text/],
    [{ observers: [{ use: 'stall', repeats: 1 }] }, /agents\[0\]\.observers\[0\]: stall: repeats must be/],
  ])
    expect(await check({ agents: [policy] })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
});
