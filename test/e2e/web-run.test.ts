import { readFileSync } from 'node:fs';
import { inHoldout } from '@trimtab/memory';
import { beforeAll, describe, expect, test } from 'vitest';
import { until } from '../rig/index.ts';
import { tempFile, up } from './harness.ts';
import { openPage, region, rowsOf, text, texts, violations } from './web-browser.ts';
import { bash, failure, of } from './web-story.ts';

// One run's page, the search for it, and two runs side by side.

const HOLDOUT = 0.01;
const heldOut = Array.from({ length: 2000 }, (_, at) => `held-${at}`).find((session_id) =>
  inHoldout('feedback', { project: 'default', session_id }, HOLDOUT),
);

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1));
const steps = (count) => many(count, (step) => bash(`cat file${step}.py`, `the text of file ${step}`));
const ago = (minutes) => new Date(Date.now() - minutes * 60_000).toISOString();
const started = (task, more = {}) => ({ type: 'session_started', task, ...more });
const paid = (cost_usd) => ({ type: 'llm_called', model: 'gpt-4o', prompt_tokens: 100, cost_usd });
const ended = { type: 'session_ended' };
const loop = [failure, failure, failure];
const edit = (params, more = {}) => ({
  type: 'tool_invoked',
  name: 'edit',
  params,
  output: 'saved',
  ...more,
});

const BANNER = 'collected 40 items '.repeat(20);
const TEMPLATE = 'Follow the house rules. '.repeat(30);
const CODE = 'pass\n'.repeat(200);
const nudge = [
  { type: 'message', role: 'assistant', content: 'I cannot go on until you confirm the plan that I sent.' },
  { type: 'message', role: 'user', content: 'continue' },
];

const RUNS = {
  // Its loop has long left the block when it ends on a claim that its last test run belies.
  looped: [
    started('Mend the token check'),
    ...loop,
    ...steps(3),
    edit({ path: 'auth.py' }),
    bash('pytest tests/', '2 failed, 3 passed', false),
    { type: 'answer_given', answer: 'All tests pass now.' },
    ended,
  ].map((event) => ({ ...event, untimed: true })),
  talked: [started('Talk it over'), ...many(8, () => nudge).flat(), ended],
  lead: [
    started('Lead the work'),
    paid(1),
    { type: 'child_spawned', child_session_id: 'scout' },
    { type: 'child_returned', child_session_id: 'scout', result: 'Found it' },
    { type: 'child_spawned', child_session_id: 'ghost' },
    { type: 'budget_updated', budget: { max_tokens: 50_000, max_cost_usd: 9 } },
    { ...ended, duration_ms: 90_000 },
  ],
  scout: [started('Scout the code', { parent_session_id: 'lead' }), paid(2)],
  digger: [started('Dig for quartz', { parent_session_id: 'scout' }), paid(4), ...loop, ended],
  orphan: [started('Work alone', { parent_session_id: 'lost' })],
  silent: [started('Hang', { timestamp: ago(3000), budget: { deadline: ago(2970) } })],
  idle: [started('Wait for review'), ...loop].map((event) => ({ ...event, timestamp: ago(120) })),
  [heldOut]: [started('Go without'), ...loop],
  twins: [bash('make', `${BANNER} narwhal`), bash('make', `${BANNER} platypus`)],
  first: [
    started(`${TEMPLATE}Fix the parser`),
    edit({ path: 'a.py', options: { tabs: 1, wrap: 2 } }),
    edit({ path: 'b.py', text: `${CODE}return 1` }),
    edit({ path: 'c.py' }),
    bash('date', 'Monday'),
    bash('pytest', 'ran'),
    ended,
  ],
  second: [
    started(`${TEMPLATE}Fix the parser`),
    edit({ options: { wrap: 2, tabs: 1 }, path: 'a.py' }),
    edit({ path: 'b.py', text: `${CODE}return 2` }),
    edit({ file: 'c.py' }),
    bash('date', 'Tuesday'),
    bash('pytest', 'ran', false),
    ended,
  ],
  third: [started(`${TEMPLATE}Fix the printer`), ended],
  'long-a': [started('Walk far'), ...steps(1100), bash('deploy', 'done'), { ...ended, answer: 'Arrived' }],
  'long-b': [started('Walk further'), ...steps(1100), bash('deploy', 'done', false), ended],
};

let server;

beforeAll(async () => {
  const observers = [{ use: 'stall' }, { use: 'verification' }];
  const agents = [{ match: { agent_id: 'brief' }, silence_seconds: 1 }];
  server = await up({ settings: { observers, agents, holdout: { feedback: HOLDOUT } } });
  await server.send(Object.entries(RUNS).flatMap(([id, events]) => of(id, events)));
  await until('the last run to be stored', async () => {
    const { body } = await server.request('GET', '/v1/sessions/long-b');
    return body.status === 'completed' && body.live?.ended;
  });
});

async function visit(context, path, options) {
  const page = await openPage(context, server.url, options);
  await page.goto(path);
  return page;
}

const pointedAt = (page) => region(page, 'Timeline').locator('[aria-current]');
const blockIn = (locator) => expect.poll(() => locator.locator('.context-block pre').allTextContents());
const figure = (page, label) =>
  page.locator('.figures > div', { has: page.getByText(label, { exact: true }) });
const alarmsOf = async (id) =>
  (await server.list(`/v1/sessions/${id}/assessments`)).filter(({ severity }) => severity !== 'info');
const blockAt = async (id, query) => (await server.get(`/v1/sessions/${id}/context?${query}`)).context;

describe('a session', () => {
  test('lists every alarm, and shows the block at any alarm or call', async (context) => {
    const page = await visit(context, '/sessions/looped');
    const alarms = region(page, 'What went wrong').getByRole('link');
    await texts(alarms).toEqual(['Stall caution at call 3', 'Verification warning at call 8']);
    const atLoop = await blockAt('looped', 'at_call=3');
    expect(atLoop).toContain('### Stall [caution]');
    expect(await blockAt('looped', 'peek=true')).not.toContain('Stall');
    await blockIn(region(page, 'Feedback for the agent')).toEqual([atLoop]);

    // It was raised by the answer, after the last call.
    expect(await blockAt('looped', 'at_call=8')).not.toContain('Verification [warning]');
    await alarms.last().click();
    await blockIn(pointedAt(page)).toEqual([expect.stringContaining('### Verification [warning]')]);
    await text(region(page, 'Timeline').locator('.event-line')).toMatch(
      /All tests pass now\. Verification warning/,
    );

    await page.goto('/sessions/looped?call=3');
    await pointedAt(page).getByText('Feedback for the agent after this call').press('Enter');
    await blockIn(pointedAt(page)).toEqual([atLoop]);
  });

  test('alarms before any call each have their own block', async (context) => {
    const alarms = await alarmsOf('talked');
    expect(alarms.map(({ severity, call_index }) => [severity, call_index])).toEqual([
      ['caution', 0],
      ['warning', 0],
    ]);
    const page = await visit(context, '/sessions/talked');
    for (const { severity, summary } of alarms) {
      await page.getByRole('link', { name: `Stall ${severity} before any call` }).click();
      await blockIn(pointedAt(page)).toEqual([
        expect.stringContaining(`### Stall [${severity}]\n\n${summary}`),
      ]);
    }
    const status = async (query) =>
      (await server.request('GET', `/v1/sessions/talked/context?${query}`)).status;
    expect([await status('at_assessment=none'), await status('at_assessment=none&at_call=1')]).toEqual([
      404, 400,
    ]);
  });

  test('takes a verdict and a rating in one click each, and says when one is not saved', async (context) => {
    const page = await visit(context, '/sessions/looped', { expected: /ERR_FAILED/ });
    const pressed = page.locator('.run-side [aria-pressed=true]');
    await page.getByRole('button', { name: 'Success' }).click();
    await page.getByRole('button', { name: 'Failure' }).click();
    await region(page, 'What went wrong')
      .getByRole('group', { name: 'Rate the Stall caution at call 3' })
      .getByText('Wrong')
      .press('Enter');
    await texts(pressed).toEqual(['Failure', 'Wrong']);
    await texts(region(page, 'Timeline').locator('[aria-pressed=true]')).toEqual(['Wrong']);
    await expect
      .poll(async () => (await alarmsOf('looped')).map(({ rating }) => rating))
      .toEqual(['wrong', undefined]);
    await expect
      .poll(() => server.get('/v1/sessions/looped'))
      .toMatchObject({ verdict: { outcome: 'failure' } });

    await page.reload();
    await page.route(/\/verdict/, (route) => route.abort());
    await page.getByRole('button', { name: 'Partial' }).click();
    await text(page.getByRole('alert')).toContain('That was not saved');
    await texts(pressed).toEqual(['Failure', 'Wrong']);
  });

  test('shows children as a tree, totals with and without them, and links only to what is recorded', async (context) => {
    const page = await visit(context, '/sessions/lead');
    await texts(rowsOf(page, 'Child agents')).toEqual([
      'Level 1 Scout the code Completed 0 0 100 $2.00',
      'Level 2 Dig for quartz Completed 1 up to caution 3 100 $4.00',
    ]);
    await text(figure(page, 'Own cost')).toMatch(/^Own cost \$1\.00 .*\$7\.00 with children$/);
    await page.getByRole('button', { name: 'Children of Scout the code' }).press('Enter');
    await texts(rowsOf(page, 'Child agents')).toEqual([
      'Level 1 Scout the code with 1 under it Completed 1 up to caution 3 200 $6.00',
    ]);
    await text(region(page, 'Timeline')).toContain("The child's session ghost is not recorded");
    await texts(region(page, 'Timeline').getByRole('link')).toEqual(
      many(2, () => "Open the child's session scout"),
    );
    await text(region(page, 'Timeline')).toContain('Budget updated 50k tokens · $9.00');
    await text(figure(page, 'Duration')).toBe('Duration 1m 30s');

    await page.getByRole('link', { name: 'Scout the code' }).click();
    await text(page.locator('.origin')).toMatch(/^Completed gpt-4o Parent session/);
    await page.goto('/sessions/orphan');
    await text(page.locator('.origin')).toContain('Its parent lost is not recorded');
    expect(await page.getByRole('link', { name: 'Parent session' }).count()).toBe(0);
  });

  test('that returned to its parent is not blamed for its silence, as its sibling is', async () => {
    await server.send(
      of('boss', [{ type: 'child_returned', child_session_id: 'back', timestamp: ago(-10) }]),
    );
    await until(
      'the return to be stored',
      async () => (await server.request('GET', '/v1/sessions/boss')).status === 200,
    );
    const child = [started('Fetch it', { agent_id: 'brief', parent_session_id: 'boss' }), ...steps(1)];
    await server.send([...of('back', child), ...of('away', child)]);
    await expect.poll(() => alarmsOf('away')).toMatchObject([{ observer_name: 'Silence' }]);
    expect(await alarmsOf('back')).toEqual([]);
  });

  test('of a silent agent has no time left once its deadline has passed', async (context) => {
    const page = await visit(context, '/sessions/silent');
    await text(figure(page, 'Duration')).toContain('2d 1h past its deadline');
    expect(await figure(page, 'Duration').locator('.meter > span').getAttribute('style')).toBe('width: 0%;');
  });

  test('is exported as a page whose top has the answer, and leads to each alarm', async (context) => {
    const page = await visit(context, '/sessions/looped');
    await page.locator('summary', { hasText: 'Export' }).click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('One HTML file').click(),
    ]);
    const body = readFileSync(await download.path(), 'utf8');
    await page.route('/saved.html', (route) => route.fulfill({ contentType: 'text/html', body }));
    await page.goto('/saved.html');
    await text(page.locator('header')).toContain('Answer All tests pass now.');
    await texts(page.getByRole('link')).toEqual(['Stall caution, call 3', 'Verification warning, call 8']);
    await page.getByRole('link').last().click();
    await text(page.locator(':target:visible')).toMatch(/^Verification · warning/);
  });
});

test('no page, route or command that a person reads with records anything', async (context) => {
  const recorded = () =>
    Promise.all(
      ['idle', heldOut].map(async (id) => {
        const { event_count, status, last_event_at } = await server.get(`/v1/sessions/${id}`);
        return { event_count, status, last_event_at };
      }),
    );
  const before = await recorded();
  const page = await visit(context, '/sessions/idle?block=now', { expected: /status of 404/ });
  await blockIn(region(page, 'Feedback for the agent')).toEqual([expect.stringContaining('Stall')]);
  await text(page.locator('.origin')).toMatch(/^Idle/);
  await page.goto(`/sessions/${heldOut}`);
  await text(region(page, 'Feedback for the agent')).toContain('Nothing would be given');
  // From the address bar, where the browser also asks for an icon that is not there.
  await page.goto('/v1/sessions/idle/context');
  await server.request('HEAD', '/v1/sessions/idle/context');

  const { paths } = await server.get('/openapi.json');
  const reads = Object.keys(paths).filter((path) => paths[path].get && !/\/(stream|context)$/.test(path));
  for (const path of reads) await (await fetch(server.url + path.replace(/{.+?}/g, 'idle'))).text();
  const commands = [['view', 'idle', '--html', tempFile('idle.html', '')], ['search', 'token'], ['report']];
  for (const { code } of await Promise.all(commands.map((args) => server.trimtab(args))))
    expect(code).toBe(0);
  expect(await recorded()).toEqual(before);

  // An agent's own question does enrol it, which shows that this test would have seen it.
  await server.get('/v1/sessions/idle/context');
  await expect
    .poll(async () => (await server.list('/v1/sessions/idle/events')).at(-1).type)
    .toBe('feedback_offered');
});

describe('search', () => {
  const indexed = (query) =>
    until(`${query} to be indexed`, async () => {
      const { body } = await server.request('POST', '/v1/turns/search', { query });
      return body.results.length > 0 && !body.notice;
    });

  test('opens the very call, where another begins the same way', async (context) => {
    await indexed('platypus');
    const page = await visit(context, '/search?in=turns&q=platypus');
    await page.getByRole('link', { name: 'Tool result of bash in twins' }).click();
    await text(pointedAt(page)).toMatch(/^2 bash make .* platypus/);
  });

  test('says when the index is behind, and searches again when asked', async (context) => {
    const page = await openPage(context, server.url);
    // No test can hold the curator back, so the real answer is given the notice that it would then have.
    await page.route(/turns\/search/, async (route) => {
      const json = {
        ...(await (await route.fetch()).json()),
        notice: 'The latest turns are still being indexed.',
      };
      await route.fulfill({ json });
    });
    await page.goto('/search?in=turns&q=axolotl');
    await text(region(page, 'Best matches')).toMatch(/still being indexed.* No match so far/);
    await page.unrouteAll({ behavior: 'wait' });
    await text(region(page, 'Best matches')).toContain('No turn has these words');

    await server.send(of('late', [bash('ls', 'axolotl')]));
    await indexed('axolotl');
    await page.getByRole('button', { name: 'Search', exact: true }).click();
    await texts(page.locator('mark')).toEqual(['axolotl']);
  });

  test("leads from a child's trajectory to its timeline", async (context) => {
    await until('the child to be captured', async () => {
      const { body } = await server.request('POST', '/v1/trajectories/search', { query: 'quartz' });
      return body.results.length > 0;
    });
    const page = await visit(context, '/search?q=quartz');
    await page.getByRole('link', { name: 'Timeline' }).waitFor();
    await page.getByRole('link', { name: 'Dig for quartz' }).click();
    await page.getByRole('heading', { name: 'Summary' }).waitFor();
    await page.getByRole('link', { name: 'Timeline' }).click();
    await text(region(page, 'Timeline')).toContain('token expired');
  });
});

describe('compare', () => {
  const finding = (page) => text(page.locator('.finding'));

  test('offers runs of the same task, compares whole calls and results, and shows the difference', async (context) => {
    const page = await visit(context, '/compare?a=first');
    const offered = page.getByRole('list', { name: 'Other runs of the same task' }).getByRole('button');
    await texts(offered).toEqual([expect.stringMatching(/ second$/)]);
    await text(page.getByRole('list', { name: 'Runs whose task begins the same way' })).toMatch(/ third$/);
    await offered.press('Enter');
    await finding(page).toBe(
      'They part after call 1. They have 3 calls in common, 2 with different results.',
    );
    await texts(page.locator('.likeness')).toEqual([
      'same',
      'differs',
      'differs',
      'other result',
      'one failed',
    ]);
    await texts(page.locator('del, ins')).toEqual(['1', '2']);
    await page.getByRole('button', { name: /other result/ }).click();
    await texts(page.locator('del, ins')).toEqual(['1', '2', 'Monday', 'Tuesday']);
    await page.getByLabel('Differences').check();
    await texts(page.locator('.likeness')).toHaveLength(4);
  });

  test('finds a run by search, says nothing from a part of one, and goes past call 1,000', async (context) => {
    const page = await visit(context, '/compare?a=long-a', { expected: /status of 500/ });
    await page.route(/long-b\/events\?.*cursor=/, (route) => route.fulfill({ status: 500 }));
    await page.getByLabel('Find Run B').fill('further');
    await page.getByRole('list', { name: 'Matches' }).getByRole('button').click();
    await text(page.getByRole('alert')).toContain('This could not be loaded');
    expect(await page.locator('.finding').count()).toBe(0);
    await page.unrouteAll();
    await page.getByRole('button', { name: 'Try again' }).click();
    await finding(page).toMatch(/^They part at call 1,101, which passed in A and failed in B\./);
    await text(page.locator('.step-line[aria-expanded=true]')).toMatch(/1101 bash deploy done one failed/);
  });
});

test.for([
  ['light and wide', { colorScheme: 'light' }],
  ['dark and narrow', { colorScheme: 'dark', viewport: { width: 360, height: 2400 } }],
])(
  'the tree, a block and the choice of a run are accessible and fit the window, %s',
  async ([, options], context) => {
    const page = await openPage(context, server.url, options);
    const [{ assessment_id }] = await alarmsOf('looped');
    const views = {
      '/sessions/lead': '.branch',
      [`/sessions/looped?assessment=${assessment_id}`]: '.block-then pre',
      '/compare?a=first': '.run-choices button',
    };
    for (const [path, filled] of Object.entries(views)) {
      await page.goto(path);
      await page.locator(filled).first().waitFor();
      const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      expect
        .soft({ path, overflow, found: await violations(page) })
        .toEqual({ path, overflow: 0, found: [] });
    }
  },
);
