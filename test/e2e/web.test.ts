import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { parseLines, up } from './harness.ts';
import { dropFile, openPage, region, rowsOf, text, texts, violations } from './web-browser.ts';
import { bash, CHAT_FILE, failure, LONG_OUTPUT, of, STORY } from './web-story.ts';

let server;
let trajectoryId;

beforeAll(async () => {
  server = await up();
  await server.send(STORY);
  const summarised = async () =>
    (await server.get('/v1/trajectories')).items.filter(
      ({ session_id, searchable_summary }) => /fixed|planned/.test(session_id) && searchable_summary,
    );
  await vi.waitUntil(async () => (await summarised()).length === 2, { timeout: 120_000, interval: 100 });
  trajectoryId = (await summarised())[0].id;
});

async function visit(context, path, options) {
  const page = await openPage(context, server.url, options);
  await page.goto(path);
  return page;
}

const titles = (page) => rowsOf(page, 'Sessions').getByRole('link');
const timeline = (page) => region(page, 'Timeline').locator('.event-line');
const pointedAt = (page) => region(page, 'Timeline').locator('[aria-current] .event-line');

describe('the session list', () => {
  test('lists sessions with their figures, and filters them through the URL', async (context) => {
    const page = await visit(context, '/sessions');
    await text(rowsOf(page, 'Sessions').filter({ hasText: 'Fix the login test' })).toMatch(
      /coder · gpt-4o · stuck Running Caution 80% tool calls 4 3 4k \$0\.20/,
    );

    await page.getByLabel('Agent', { exact: true }).selectOption('coder');
    await page.getByLabel('Status').selectOption('completed');
    await texts(titles(page)).toEqual(['Repair the signup form']);
    await page.reload();
    await texts(titles(page)).toEqual(['Repair the signup form']);
    await page.getByLabel('Severity').selectOption('caution');
    await text(region(page, 'Sessions')).toContain('No session matches');
    await page.getByLabel('Status').selectOption('');
    await texts(titles(page)).toEqual(['Fix the login test']);
  });

  test('follows a run as it happens, on the list and on its own page', async (context) => {
    const page = await visit(context, '/?agent=newcomer');
    await text(page.locator('.connection')).toBe('Connected');
    await server.send(
      of('new', [{ type: 'session_started', agent_id: 'newcomer', task: 'Tidy up' }, failure]),
    );
    await titles(page).click();
    await texts(timeline(page)).toHaveLength(2);
    await server.send(of('new', [failure, failure]));
    await text(region(page, 'Timeline')).toContain('Stall caution');
    await server.send(of('new', [{ type: 'session_ended', status: 'failed' }]));
    await text(page.locator('.origin')).toMatch(/^Failed/);
  });
});

describe('a session', () => {
  test('shows each assessment at its call, the exact block, plots and children', async (context) => {
    const page = await visit(context, '/sessions/stuck');
    await text(timeline(page)).toMatch(/4 bash pytest failed AssertionError: token expired Stall caution/);
    await texts(page.locator('.iteration')).toEqual([1, 2, 3, 4].map((number) => `Iteration ${number}`));
    const { context: block } = await server.get('/v1/sessions/stuck/context');
    expect(block).toContain('### Stall [caution]');
    expect(await region(page, 'Feedback for the agent').locator('pre').textContent()).toBe(block);
    await page.getByRole('img', { name: 'Tokens rise to 4k' }).locator('canvas').waitFor();
    await page.getByRole('img', { name: 'Prompts reach 900 tokens' }).locator('canvas').waitFor();

    await page.locator('.assessment', { hasText: 'Stall' }).getByRole('link', { name: 'Call 2' }).click();
    await text(pointedAt(page)).toMatch(/^2 bash pytest/);
    expect(page.url()).toBe(`${server.url}/sessions/stuck?call=2`);

    await region(page, 'Child agents').getByRole('link', { name: 'Read the clock code' }).click();
    await page.getByRole('link', { name: 'Parent session' }).click();
    await page.getByLabel('Problems').check();
    await texts(region(page, 'Timeline').locator('.event .call-number')).toEqual(['2', '3', '4']);
  });

  test('works by keyboard, from the list to a whole output and an export', async (context) => {
    const page = await visit(context, '/?agent=coder&status=completed');
    async function tabTo(locator) {
      const target = await locator.elementHandle();
      for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); ) {
        expect(++presses).toBeLessThan(40);
        await page.keyboard.press('Tab');
      }
    }
    await tabTo(titles(page));
    await page.keyboard.press('Enter');
    await tabTo(page.locator('summary', { hasText: 'Export' }));
    const download = page.waitForEvent('download');
    for (const key of ['Enter', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    expect((await download).suggestedFilename()).toBe('fixed.jsonl');
    expect(parseLines(readFileSync(await (await download).path(), 'utf8'))).toMatchObject(
      STORY.filter(({ session_id }) => session_id === 'fixed'),
    );

    await tabTo(timeline(page).first());
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await expect
      .poll(() => page.locator('.event-detail pre').allTextContents())
      .toEqual(['cat login.py', LONG_OUTPUT]);
  });

  test('keeps a reader who is at the end of a running one at the end', async (context) => {
    const steps = (from) =>
      Array.from({ length: 60 }, (_, at) => bash(`step ${from + at}`, `made ${from + at}`));
    await server.send(of('growing', steps(1)));
    const page = await visit(context, '/sessions/growing');
    const inWindow = (command) =>
      expect.poll(async () => {
        const rows = timeline(page).filter({ hasText: command });
        return rows.evaluateAll((found) =>
          found.some((row) => row.getBoundingClientRect().top < innerHeight),
        );
      });
    await timeline(page).first().waitFor();
    // End goes to the end as it is then, and the panels above the timeline may still be loading.
    const isAtEnd = async () => {
      await page.keyboard.press('End');
      return page.evaluate(
        () => scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 2,
      );
    };
    await expect.poll(isAtEnd).toBe(true);
    await inWindow('step 60').toBe(true);
    await server.send(of('growing', steps(61)));
    await inWindow('step 120').toBe(true);
  });
});

test('a workflow is charted by phase and capability', async (context) => {
  const page = await visit(context, '/workflows');
  await text(rowsOf(page, 'Workflows')).toMatch(/^add-auth Drafting 10.4k \$2.00 4/);
  await page.getByRole('link', { name: 'add-auth' }).click();
  await texts(rowsOf(page, 'Phases')).toEqual([
    'Planning 1.1k $0.25 1 0',
    'planning 1.1k $0.25 1 0',
    'Execution 9.3k $1.75 3 1',
    'coding 6.2k $1.50 2 1',
    'writing 3.1k $0.25 1 0',
  ]);
  await text(rowsOf(page, 'Context by capability').first()).toBe('coding 4k 75.0% 50.0%');
  const widths = await rowsOf(page, 'Phases')
    .locator('.major .bar > :first-child')
    .evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().width));
  expect(widths[3] / widths[1]).toBeCloseTo(6, 1);
});

test('search finds a trajectory, and a turn that opens at its call', async (context) => {
  const page = await visit(context, '/search');
  await page.getByLabel('Query').fill('signup');
  await page.keyboard.press('Enter');
  await texts(region(page, 'Best matches').locator('.title-link')).toEqual(['Repair the signup form']);
  await text(page.locator('.search-notice')).toMatch(/keyword/i);
  await page.getByRole('link', { name: 'Repair the signup form' }).click();
  await text(page.locator('.origin')).toMatch(/^Success coder/);

  await page.goBack();
  await page.getByLabel('Query').fill('zeppelin');
  await page.getByLabel('Turns').check();
  await texts(page.locator('mark')).toEqual(['zeppelin']);
  await page.getByRole('link', { name: 'Tool result of bash in fixed' }).click();
  await text(pointedAt(page)).toMatch(/^2 bash patch -p1/);
});

test('two ticked runs are set side by side', async (context) => {
  const page = await visit(context, '/?agent=coder');
  await page.getByLabel('Compare stuck').check();
  await page.getByLabel('Compare fixed').check();
  await page.getByRole('link', { name: 'Compare 2 of 2' }).click();
  await texts(rowsOf(page, 'Totals')).toEqual(
    expect.arrayContaining(['Tool calls 4 3 −1', 'Failed calls 3 0 −3', 'Cost $0.20 $0.15 −$0.050']),
  );
  await text(region(page, 'Tool calls, side by side')).toContain(
    'They part after call 1. They have 2 calls in common',
  );
  await texts(page.locator('.likeness')).toEqual([
    'same',
    'only in B',
    'one failed',
    'only in A',
    'only in A',
  ]);
});

test('the report tells a clear difference from noise', async (context) => {
  const page = await visit(context, '/report');
  const measure = (title) => page.locator('.estimates', { hasText: title });
  await text(measure('Completed')).toMatch(
    /75\.0 points higher with retrieval: 100\.0%.* without retrieval: 25\.0%/,
  );
  await text(measure('Iterations')).toContain('No clear difference');
  await text(rowsOf(page, 'Outcomes by agent').filter({ hasText: 'planner' })).toBe('planner 1 0%');
  await text(rowsOf(page, 'Errors')).toContain('PermissionError');
  await page.getByLabel('24 hours').check();
  await text(page.getByRole('main')).toContain('No turn ended in this period');
});

test('a dropped file is imported and opened, and one of no known format is refused', async (context) => {
  const page = await visit(context, '/report', { expected: /status of 400/ });
  await page.getByRole('heading', { name: 'Report' }).waitFor();
  await dropFile(page, 'chat.json', CHAT_FILE);
  await text(page.getByRole('heading', { level: 1 })).toBe('Count the files in src');
  await text(timeline(page)).toContain('1 shell ls src a.ts b.ts');

  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('hi') });
  await text(page.getByRole('alert')).toMatch(/ a\.txt Not imported\. .*format/);
});

test('the theme can be chosen, and is remembered', async (context) => {
  const page = await visit(context, '/connect', { colorScheme: 'light' });
  const background = () =>
    expect.poll(() => page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  await page.getByRole('button', { name: 'Theme: as the system' }).click();
  await background().toBe('rgb(246, 244, 238)');
  await page.getByRole('button', { name: 'Theme: light' }).click();
  await page.reload();
  await background().toBe('rgb(11, 20, 28)');
});

test.for([
  ['light and wide', { colorScheme: 'light' }],
  ['dark and narrow', { colorScheme: 'dark', viewport: { width: 360, height: 2400 } }],
])('every view is accessible and fits the window, %s', async ([, options], context) => {
  const page = await openPage(context, server.url, options);
  const views = {
    '/overview?agent=coder': '.running-card',
    '/sessions/stuck?call=4': '.event-detail pre',
    '/workflows': 'table',
    '/workflows/add-auth': 'canvas',
    '/search?q=signup': 'mark',
    '/search?in=turns&q=pytest': 'mark',
    [`/trajectories/${trajectoryId}`]: '.prose',
    '/compare?a=stuck&b=fixed': '.compared-call',
    '/report': '.estimates',
    '/connect': 'pre',
  };
  for (const [path, filled] of Object.entries(views)) {
    await page.goto(path);
    await page.locator(filled).first().waitFor();
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    expect.soft({ path, overflow, found: await violations(page) }).toEqual({ path, overflow: 0, found: [] });
  }
});
