import { beforeAll, describe, expect, test, vi } from 'vitest';
import { httpClient, up } from './harness.ts';
import { dropFile, openPage, region, rowsOf, text, texts, violations } from './web-browser.ts';
import { EARLY_CALL, FLEET, LATE_START, LONG_NAME, NOW } from './web-fleet-story.ts';
import { CHAT_FILE, failure, of } from './web-story.ts';

let server;
const inProject = (project) => httpClient(server.url, { 'trimtab-project': project });
const listed = (client, path) =>
  vi.waitUntil(async () => (await client.list(path)).length > 0, { timeout: 120_000, interval: 100 });

beforeAll(async () => {
  server = await up();
  await server.send(FLEET);
  await inProject('flows').send(EARLY_CALL);
  await listed(inProject('flows'), '/v1/sessions');
  await inProject('flows').send(LATE_START);
  await listed(server, '/v1/sessions?observer=Stall');
  await listed(server, '/v1/lessons');
});

async function visit(context, path, options) {
  const page = await openPage(context, server.url, { timezoneId: 'Asia/Kolkata', ...options });
  await page.goto(path);
  return page;
}

const titles = (page) => rowsOf(page, 'Sessions').getByRole('link');
const total = (page) => text(region(page, 'Sessions').locator('strong[role=status]'));
const choose = (page, label, value) => page.getByLabel(label, { exact: true }).selectOption(value);

describe('the overview', () => {
  test('is the first screen, says what got worse, and leads to the runs behind each figure', async (context) => {
    const page = await visit(context, '/');
    await text(region(page, 'Runs')).toMatch(/^Runs 20 was 16/);
    await text(region(page, 'Success')).toMatch(/^Success 30% was 100% 14 of 20 did not succeed/);
    await text(region(page, 'Cost')).toMatch(/^Cost \$16\.50 was \$16\.00 \$1\.03 a run, of 16 with a price/);
    await text(region(page, 'What got worse')).toContain('Success 100% 13% 16 runs, against 16 of version 1');

    for (const [place, link, sessions] of [
      ['Runs', '20', '20 sessions'],
      ['Success', '30%', '6 sessions'],
      ['Runs with an alarm', '1', '1 session'],
      ['What got worse', 'Version 2', '14 sessions'],
      ['By agent', '16: Runs, coder', '16 sessions'],
    ]) {
      await region(page, place).getByRole('link', { name: link }).first().click();
      await total(page).toBe(sessions);
      await page.goBack();
    }

    await choose(page, 'Group', 'label:version');
    await texts(rowsOf(page, 'By version')).toEqual([
      '2 16 13% 14 6% 0.6 $1.03 $16.50',
      'No version 4 100% 0 0% 0.0 – –',
    ]);
    await page.getByRole('link', { name: '4: Runs, No version' }).click();
    await texts(titles(page)).toEqual([0, 1, 2, 3].map((at) => `Write doc-${at}`));
  });

  test("a chart is read with the arrow keys, and Enter opens a bar's runs", async (context) => {
    const page = await visit(context, '/overview?range=all');
    const chart = region(page, 'Runs').getByRole('slider');
    await chart.focus();
    for (const key of ['Home', 'ArrowRight']) await page.keyboard.press(key);
    await expect.poll(() => chart.getAttribute('aria-valuenow')).toBe('2');
    // The second bar lies within the 16 hours in which a run started every hour.
    expect(await chart.getAttribute('aria-valuetext')).toMatch(/ (00|06|12|18):00–\d\d:00: 6 runs$/);
    await page.keyboard.press('Enter');
    await total(page).toBe('6 sessions');
  });

  test('its figures are those of the sessions view', async () => {
    const { total } = await server.get('/v1/overview');
    const query = `SELECT count() AS runs, countIf(outcome = 'success') AS successes, sum(alarm_count) AS alarms,
      sum(cost_usd) AS cost_usd FROM sessions WHERE project = 'default'`;
    const { stdout } = await server.trimtab(['sql', '--json', query]);
    expect(total).toMatchObject([JSON.parse(stdout)].flat()[0]);
    expect(total).toMatchObject({ runs: 36, successes: 22, cost_usd: 32.5 });
  });
});

describe('the session list', () => {
  test('filters and sorts, shows dates in the reader’s zone, and keeps it all in its link', async (context) => {
    const page = await visit(context, '/sessions');
    await total(page).toBe('36 sessions');
    const started = new Date(NOW - 2 * 3_600_000).toLocaleTimeString('en-GB', { timeZone: 'Asia/Kolkata' });
    await text(rowsOf(page, 'Sessions').first()).toMatch(
      new RegExp(`\\w{3} \\d+, (\\d{4}, )?${started.slice(0, 5)} 2h ago$`),
    );
    for (const [label, value, sessions] of [
      ['Started', '7d', '20 sessions'],
      ['Label', 'version=2', '16 sessions'],
      ['Verdict', 'failure', '14 sessions'],
    ]) {
      await choose(page, label, value);
      await total(page).toBe(sessions);
    }
    for (const [column, first] of [
      ['Cost', 'new-9'],
      ['Duration', 'new-5'],
      ['Calls', 'new-2'],
      ['Calls', 'new-10'],
    ]) {
      await page.getByRole('button', { name: column }).click();
      await text(titles(page).first()).toBe(`Write ${first}`);
    }
    await page.getByRole('searchbox').fill('NEW-1 write');
    await total(page).toBe('6 sessions');

    const colleague = await visit(context, page.url());
    await texts(titles(colleague)).toEqual([10, 11, 12, 13, 14, 15].map((at) => `Write new-${at}`));
    expect(await colleague.getByRole('searchbox').inputValue()).toBe('NEW-1 write');
    await colleague.getByRole('link', { name: 'Clear filters' }).click();
    await choose(colleague, 'Observer', 'Stall');
    await texts(titles(colleague)).toEqual(['Write new-2']);
    await choose(colleague, 'Started', 'custom');
    await colleague.getByLabel('To', { exact: true }).fill('2020-01-01T05:30');
    await total(colleague).toBe('0 sessions');
    expect(new URL(colleague.url()).searchParams.get('until')).toBe('2020-01-01T00:00:00.000Z');
  });

  test('shows no old rows while a new filter loads, and explains a bad one', async (context) => {
    const page = await visit(context, '/sessions?severity=grave&agent=coder', { expected: /status of 400/ });
    await text(page.getByRole('alert')).toContain('“grave” is not a value that “severity” takes.');
    await page.getByRole('button', { name: 'Remove that filter' }).click();
    await total(page).toBe('32 sessions');

    await page.route(/status=failed/, () => {});
    await choose(page, 'Status', 'failed');
    await page.getByRole('status', { name: 'Loading' }).waitFor();
    expect(await titles(page).count()).toBe(0);
  });

  test('goes on past 500 sessions, which do not push a looping agent out of "Running now"', async (context) => {
    const crowd = inProject('crowd');
    await crowd.send(
      of('looping', [failure, failure, failure]).map((event) => ({
        ...event,
        timestamp: Date.now() - 60_000,
      })),
    );
    await crowd.send(
      Array.from({ length: 510 }, (_, at) => ({ type: 'session_started', session_id: `calm-${at}` })),
    );
    const page = await visit(context, '/?project=crowd');
    await text(region(page, 'Running now')).toMatch(/gravest of all 511 Stall caution .* looping The same/);

    const { next_cursor } = await crowd.get('/v1/sessions?limit=450');
    await page.goto(`/sessions?project=crowd&cursor=${next_cursor}`);
    await page.getByRole('link', { name: 'Next page' }).click();
    await texts(titles(page)).toHaveLength(11);
    await text(titles(page).last()).toBe('looping');
    await page.getByRole('link', { name: 'Previous page' }).click();
    await texts(titles(page)).toHaveLength(50);
  });

  test.for(['cost', 'calls', 'duration', 'last_alarm', 'started'])(
    'pages that are sorted by %s have each session once, either way round',
    async (sort) => {
      const ids = async (query) =>
        (await server.list(`/v1/sessions?sort=${sort}&${query}`)).map(({ session_id }) => session_id);
      for (const order of ['asc', 'desc']) {
        const whole = await ids(`order=${order}`);
        expect(new Set(whole).size).toBe(36);
        expect(await ids(`order=${order}&limit=17`)).toEqual(whole);
        if (sort === 'cost') expect(whole.slice(-4)).toEqual(['doc-0', 'doc-1', 'doc-2', 'doc-3']);
      }
    },
  );

  test('shows a stated duration, a child that returned, and a deadline that passed in silence', async (context) => {
    const timestamp = Date.now() - 120_000;
    await inProject('ends').send([
      ...of('silent', [{ type: 'session_started', timestamp, budget: { deadline: timestamp + 60_000 } }]),
      ...of('child', [{ type: 'session_started', parent_session_id: 'parent' }]),
      ...of('parent', [
        { type: 'child_returned', child_session_id: 'child' },
        { type: 'session_ended', duration_ms: 90_000 },
      ]),
    ]);
    const page = await visit(context, '/?project=ends');
    await text(region(page, 'Running now')).toMatch(/^Running now 1 .* silent .* 0% time$/);
    expect(await page.locator('.running-card').getAttribute('data-tone')).not.toBe('calm');
    await page.goto('/sessions?project=ends&status=completed&sort=duration');
    await texts(rowsOf(page, 'Sessions')).toEqual([
      expect.stringMatching(/^parent .* Completed .* 1m 30s/),
      expect.stringMatching(/^child .* Completed/),
    ]);
  });
});

test('the bar names the project and switches it, and every link carries it', async (context) => {
  const page = await visit(context, '/sessions');
  await page.locator('summary', { hasText: 'Project default' }).press('Enter');
  await page.getByRole('link', { name: 'flows', exact: true }).press('Enter');
  await texts(titles(page)).toEqual(['early']);
  await text(page.locator('.project')).toBe('Project flows');
  for (const [section, filled] of [
    ['Overview', '.chart'],
    ['Workflows', 'table'],
    ['Sessions', 'tbody tr'],
  ]) {
    await page.getByRole('navigation').getByRole('link', { name: section }).click();
    await page.locator(filled).first().waitFor();
    const links = await page
      .locator('a[href^="/"]:not(.project-menu a)')
      .evaluateAll((all) => all.map(({ href }) => href));
    expect(links.length).toBeGreaterThan(9);
    expect(links.filter((link) => new URL(link).searchParams.get('project') !== 'flows')).toEqual([]);
  }
  await titles(page).click();
  const colleague = await visit(context, page.url());
  await text(colleague.getByRole('heading', { level: 1 })).toBe('early');
});

test("a workflow's rows add up, and count a call that came before its session's start", async (context) => {
  const page = await visit(context, `/workflows/${LONG_NAME}?project=flows`);
  await texts(rowsOf(page, 'Phases')).toEqual([
    'Execution 2k $3.00 2 –',
    'coding 1k $2.00 1 0',
    'no capability 1k $1.00 1 –',
  ]);
});

test('an unknown address gets a page, and a report without a holdout says how to get one', async (context) => {
  const page = await openPage(context, server.url, { expected: /status of 404/ });
  expect((await page.goto('/sesions/typo')).status()).toBe(404);
  await text(page.getByRole('heading', { level: 1 })).toBe('There is no such page');
  expect((await server.request('GET', '/sesions/typo')).body.error).toBe('not_found');
  await page.getByRole('link', { name: 'Report' }).click();
  await text(region(page, 'Does feedback help?')).toContain('holdout: feedback: 0.1');
});

test("a second drop leaves the first one's result in view, and both go to the project in the bar", async (context) => {
  const page = await visit(context, '/sessions?project=drops', { expected: /status of 40[04]/ });
  await text(page.locator('.connection')).toBe('Connected');
  await dropFile(page, 'notes.txt', 'hi');
  await dropFile(page, 'chat.json', CHAT_FILE);
  await text(page.getByRole('alert')).toMatch(
    /^notes\.txt Not imported\. .* chat\.json Imported \d+ events in 1 session/,
  );
  await text(page.getByRole('heading', { level: 1 })).toBe('Count the files in src');
  expect(await inProject('drops').list('/v1/sessions')).toHaveLength(1);
});

test.for([
  ['light and wide', { colorScheme: 'light' }],
  ['dark and narrow', { colorScheme: 'dark', viewport: { width: 360, height: 800 } }],
])(
  'these views are accessible, and no figure is pushed out of the window, %s',
  async ([, options], context) => {
    const page = await openPage(context, server.url, options);
    for (const [path, words] of [
      ['/overview', /migrate-\S+ 4 100%/],
      ['/sessions?q=new-2', /Write new-2 .*Completed.* \w{3} \d+, .*\d\d:\d\d/],
      ['/errors', /permission denied deploy 1 .* pip install pyyaml/],
      ['/workflows?project=flows', /Implementing.* \$3\.00/],
    ]) {
      await page.goto(path);
      await text(page.getByRole('main')).toMatch(words);
      const overflow = await page.evaluate(() =>
        Math.max(
          ...[...document.querySelectorAll('html, .table-scroll')].map(
            (box) => box.scrollWidth - box.clientWidth,
          ),
        ),
      );
      expect
        .soft({ path, overflow, found: await violations(page) })
        .toEqual({ path, overflow: 0, found: [] });
    }
  },
);

test('errors and tools lead to their runs and lessons, and a lesson can be removed', async (context) => {
  const page = await visit(context, '/errors');
  await texts(rowsOf(page, 'Tools')).toEqual(['deploy 3 3 100% 1', 'bash 2 7 29% 2']);
  await texts(rowsOf(page, 'Errors')).toEqual([
    expect.stringMatching(/^ModuleNotFoundError: .* bash 2 0 2 1 /),
    expect.stringMatching(/^Error: permission denied deploy 1 1 3 0 /),
  ]);
  await rowsOf(page, 'Tools').getByRole('link', { name: 'deploy' }).click();
  await text(region(page, 'Lessons')).toContain('None.');
  expect(await rowsOf(page, 'Runs').getByRole('link').getAttribute('href')).toBe('/sessions/new-2?call=2');

  await page.getByRole('link', { name: 'All errors' }).click();
  await page.getByRole('link', { name: 'ModuleNotFoundError' }).click();
  await texts(rowsOf(page, 'Runs').getByRole('link')).toEqual(['Write new-0', 'Write new-1']);
  await text(region(page, 'Lessons')).toMatch(/pip install pyyaml Worked in 2 of 2 runs/);
  await page.getByRole('button', { name: 'Remove' }).press('Enter');
  expect(await server.list('/v1/lessons')).toHaveLength(1);
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  await text(region(page, 'Lessons')).toMatch(/Removed 1 lesson None\./);
  expect(await server.list('/v1/lessons')).toEqual([]);
});
