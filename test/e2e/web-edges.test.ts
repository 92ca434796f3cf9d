import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { needTools, orSkip, ROOT, runTool } from '../rig/index.ts';
import { NO_OTHER_FOLDERS } from './coding-agents/programs.ts';
import { httpClient, tempDir, trimtab, up, upIn } from './harness.ts';
import { dropFile, openPage, region, rowsOf, text, texts, violations } from './web-browser.ts';
import { EARLY_CALL, FLEET, LATE_START } from './web-fleet-story.ts';
import { bash, CHAT_FILE, failure, of } from './web-story.ts';

let server;
beforeAll(async () => {
  server = await up();
});

const heading = (page) => page.getByRole('heading', { level: 1 });
const main = (page) => page.getByRole('main');

describe('with nothing recorded', () => {
  test('each view says so, and one that names something unknown says that', async (context) => {
    const page = await openPage(context, server.url, { expected: /status of 404/ });
    for (const [path, words] of [
      ['/sessions', 'No agent has reported yet'],
      ['/errors', 'No tool call failed'],
      ['/workflows', 'No workflows yet'],
      ['/search', 'No trajectories yet'],
      ['/search?in=turns&q=x', 'No turn has these words'],
      ['/compare', 'Choose two runs'],
      ['/report', 'No turn ended'],
      ['/sessions/nobody', 'There is no session "nobody"'],
      ['/workflows/nothing', 'There is no workflow "nothing"'],
      ['/trajectories/none', 'There is no trajectory "none"'],
    ]) {
      await page.goto(path);
      await text(main(page)).toContain(words);
    }
  });

  test('the first screen shows snippets that work as they stand', async (context) => {
    await orSkip(context, (async () => needTools('curl', 'sh'))());
    const page = await openPage(context, server.url);
    await page.goto('/');
    await text(heading(page)).toBe('No agent has reported yet');
    expect(await runTool('sh', ['-c', await page.locator('pre').textContent()])).toContain(
      '### Stall [caution]',
    );
    await text(region(page, 'Running now')).toContain('Fix the login test');

    await page.goto('/connect?with=sdk');
    const folder = tempDir();
    symlinkSync(join(ROOT, 'test', 'node_modules'), join(folder, 'node_modules'));
    writeFileSync(join(folder, 'agent.mjs'), await page.locator('pre').textContent());
    await runTool(process.execPath, ['agent.mjs'], folder);
    await page.goto('/?status=completed');
    await text(rowsOf(page, 'Sessions')).toMatch(/^Fix the login test coder .* 1 1 1\.28k/);

    await page.goto('/connect?with=claude-code');
    const env = { HOME: tempDir(), XDG_CACHE_HOME: tempDir(), ...NO_OTHER_FOLDERS };
    const printed = [];
    for (const line of (await page.locator('pre').textContent()).split('\n'))
      printed.push((await trimtab(line.split(' ').slice(1), { env })).stdout);
    const { hooks } = JSON.parse(readFileSync(join(env.HOME, '.claude/settings.json'), 'utf8'));
    expect(JSON.stringify(hooks.PostToolUse)).toContain(server.url);
    expect(printed[1]).toMatch(/^claude-code +connected/m);
  });

  test("each snippet names the bar's project, however it is spelt, and what to install", async (context) => {
    await orSkip(context, (async () => needTools('curl', 'sh', 'python3'))());
    const project = 'Bob\'s "$HOME" & 100%';
    const page = await openPage(context, server.url);
    async function snippet(name) {
      await page.getByLabel(name, { exact: true }).check();
      return page.locator('pre').textContent();
    }
    /** The words that a shell gives the command. */
    const wordsOf = async (line) =>
      (await runTool('sh', ['-c', `trimtab() { printf '%s\\n' "$@"; }; ${line}`])).trim().split('\n');
    await page.goto(`/connect?${new URLSearchParams({ project })}`);
    const flags = ['--url', server.url, '--project', project];
    expect(await wordsOf(await page.locator('.panel-foot code').textContent())).toEqual(['demo', ...flags]);

    await runTool('sh', ['-c', await snippet('HTTP')]);
    const library = JSON.stringify(join(ROOT, 'libs/sdk-python/src'));
    await runTool('python3', [
      '-B',
      '-c',
      `import sys; sys.path.insert(0, ${library})\n${await snippet('Python')}`,
    ]);
    await text(main(page)).toContain('pip install path/to/trimtab/libs/sdk-python');
    await expect.poll(() => server.list(`/v1/sessions?${new URLSearchParams({ project })}`)).toHaveLength(2);

    expect(await snippet('TypeScript')).toContain(`project: ${JSON.stringify(project)}`);
    const header = await runTool('sh', [
      '-c',
      `${await snippet('OpenTelemetry')}\necho "$OTEL_EXPORTER_OTLP_TRACES_HEADERS"`,
    ]);
    expect(decodeURIComponent(decodeURIComponent(header.trim()))).toBe(`trimtab-project=${project}`);
    expect((await wordsOf(await snippet('Files'))).slice(0, 5)).toEqual(['import', ...flags]);
  });
});

test('the page is served under a strict policy, and the api keeps its own 404s', async () => {
  const { headers, body } = await server.request('GET', '/sessions/a%2Fb.js');
  expect(headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self'/,
  );
  expect(headers.get('content-security-policy')).not.toMatch(/unsafe|\*|data:/);
  expect(headers.get('cache-control')).toBe('no-cache');

  const script = await server.request('GET', /src="(.+?)"/.exec(body)[1]);
  expect(script.headers.get('cache-control')).toContain('immutable');
  expect(script.headers.get('content-encoding')).toBe('gzip');

  for (const path of [
    '/v1/nothing',
    '/trajectory-api/nothing',
    '/assets/gone.js',
    '/assets/..%2Findex.html',
  ]) {
    const response = await server.request('GET', path, undefined, { accept: 'text/html' });
    expect([path, response.status, response.body.error]).toEqual([path, 404, 'not_found']);
    expect(response.headers.get('cache-control') ?? '').not.toContain('immutable');
  }
  expect(Object.keys((await server.get('/openapi.json')).paths)).not.toContain('/');
});

test('any id survives a link and a reload', async (context) => {
  const ids = ['a/b/../c.json', '100%2F %zz', '?x=1#y&z+', '実行 🚢', 'end/', '.', '..', '@.'];
  await server.send(ids.map((session_id) => ({ session_id, agent_id: 'odd', ...failure })));
  const page = await openPage(context, server.url);
  for (const id of ids) {
    await page.goto('/?agent=odd');
    await rowsOf(page, 'Sessions').getByRole('link', { name: id, exact: true }).click();
    await region(page, 'Timeline').waitFor();
    await page.reload();
    await text(region(page, 'Timeline')).toContain('token expired');
    await text(heading(page)).toBe(id);
  }
});

test("an agent's text is only ever text", async (context) => {
  const hostile = '<img src=x onerror=alert(1)></title><script>alert(2)</script>[a](javascript:alert(3))';
  const call = { ...bash(hostile, `${hostile} ${'w'.repeat(5000)}`, false), name: hostile };
  await server.send(
    of(hostile, [
      { type: 'session_started', agent_id: hostile, task: hostile, model: hostile, trace_id: 't' },
      { type: 'workflow_updated', slug: 'hostile', status: hostile, trace_id: 't' },
      {
        type: 'llm_called',
        model: hostile,
        capability: hostile,
        prompt_tokens: 5,
        context_budget: 9,
        trace_id: 't',
      },
      { type: 'message', role: 'constructor', content: hostile, attributes: { [hostile]: hostile } },
      ...[call, call, call],
      { type: 'session_ended', status: '__proto__', answer: hostile },
    ]),
  );
  const created = await server.request('POST', '/v1/trajectories', {
    agent_id: hostile,
    data: { outcome: { type: hostile, reasoning: [{}, hostile] } },
  });
  const id = encodeURIComponent(hostile);
  // With the policy off, so that this tests the app and not the browser.
  const page = await openPage(context, server.url, { bypassCSP: true });
  for (const [path, filled] of [
    ['/', 'table'],
    ['/sessions', 'tbody tr'],
    ['/errors', 'table'],
    [`/errors?tool=${id}`, 'table'],
    [`/sessions/${id}?call=3`, '.event-detail pre'],
    ['/workflows/hostile', 'table'],
    [`/search?in=turns&q=${id}`, 'mark'],
    [`/trajectories/${created.body.id}`, '.prose'],
    [`/compare?a=${id}&b=${id}`, '.likeness'],
  ]) {
    await page.goto(path);
    await page.locator(filled).first().waitFor();
    await text(main(page)).toContain(hostile);
    expect(await page.locator('img, body script, a[href^="javascript"]').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
  }
});

test('a run of 10,000 calls with large outputs is shown from a small part of it', async (context) => {
  const OUTPUT_LENGTH = 8000;
  // It would go on indexing these outputs under the tests that follow.
  context.onTestFinished(() => server.stop('SIGKILL'));
  const output = (call) => `result ${call} `.padEnd(OUTPUT_LENGTH, '.');
  for (let first = 1; first <= 10_000; first += 2000) {
    const calls = Array.from({ length: 2000 }, (_, at) => bash(`step ${first + at}`, output(first + at)));
    await server.send(of('long', calls));
  }
  const stored = async () => (await server.request('GET', '/v1/sessions/long')).body.event_count;
  await expect.poll(stored, { timeout: 110_000, interval: 500 }).toBe(10_000);

  const page = await openPage(context, server.url);
  const sizes = [];
  page.on('requestfinished', (request) => request.url().includes('/v1/') && sizes.push(request.sizes()));
  const fetched = async () =>
    (await Promise.all(sizes)).reduce((sum, size) => sum + size.responseBodySize, 0);
  const elements = () => page.locator('*').count();
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/\/events\?.*cursor=/, (route) => held.then(() => route.continue()));

  await page.goto('/sessions/long');
  await text(region(page, 'Timeline')).toMatch(/1 bash step 1 result 1 .* 300 of 10,000 events loaded/);
  expect(await fetched()).toBeLessThan(300_000);
  release();

  await page.getByLabel('Go to call').fill('9876');
  await page.keyboard.press('Enter');
  await expect
    .poll(() => page.locator('.event-detail pre').allTextContents())
    .toEqual(['step 9876', output(9876)]);
  const top = () => page.locator('li[aria-current]').evaluate((row) => row.getBoundingClientRect().top);
  await expect.poll(top).toBeGreaterThan(100);
  await expect.poll(top).toBeLessThan(400);
  expect(await elements()).toBeLessThan(1500);

  await page.keyboard.press('End');
  await text(region(page, 'Timeline')).toContain('10000 bash step 10000');
  expect(await elements()).toBeLessThan(1500);
  expect(await fetched()).toBeLessThan((10_000 * OUTPUT_LENGTH) / 10);
});

test("with keys it asks for one, uses it everywhere, and says why when it is revoked or is another project's", async (context) => {
  const [writer, reader] = ['writer-key-0123456789', 'reader-key-0123456789'];
  const keys = [
    { key: writer, project: 'red', roles: ['ingest'] },
    { key: reader, project: 'red', roles: ['read'] },
  ];
  const first = await up({ settings: { keys } });
  const send = (task) =>
    first.request('POST', '/v1/events', of(task, [{ type: 'session_started', task }]), {
      authorization: `Bearer ${writer}`,
    });
  const page = await openPage(context, first.url, {
    expected: /status of (40[13]|503)|ERR_CONNECTION|ERR_INCOMPLETE/,
  });
  page.on('request', (request) => expect(request.url()).not.toContain(reader));
  async function offer(key) {
    await page.getByLabel('API key').fill(key);
    await page.keyboard.press('Enter');
  }

  await page.goto('/sessions');
  await offer('no-such-key');
  await text(page.getByRole('alert')).toContain('does not know that API key');
  expect(await violations(page)).toEqual([]);
  await offer(writer);
  await text(page.getByRole('alert')).toContain('role read');
  await page.getByLabel('API key').fill(reader);
  await page.getByRole('button', { name: 'Continue' }).dblclick();
  await text(heading(page)).toBe('No agent has reported yet');
  await expect.poll(() => page.url()).toBe(`${first.url}/sessions?project=red`);
  await text(page.locator('.connection')).toBe('Connected');
  await send('Before');
  await rowsOf(page, 'Sessions').getByRole('link', { name: 'Before' }).click();
  await page.reload();
  await page.locator('summary', { hasText: 'Export' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('One HTML file').click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Before');

  const teachers = FLEET.filter(({ session_id }) => /^new-[01]$/.test(session_id));
  await first.request('POST', '/v1/events', teachers, { authorization: `Bearer ${writer}` });
  await expect
    .poll(() => httpClient(first.url, { authorization: `Bearer ${reader}` }).list('/v1/lessons'))
    .toHaveLength(1);
  await page.getByRole('link', { name: 'Errors' }).click();
  await text(region(page, 'Lessons')).toMatch(/pip install pyyaml .* takes a key with the admin role\.$/);
  expect(await page.getByRole('button', { name: 'Remove' }).count()).toBe(0);

  await first.stop();
  await text(page.locator('.connection')).toBe('Reconnecting');
  await page.getByRole('link', { name: 'Workflows' }).click();
  await text(page.getByRole('alert')).toContain('The Trimtab server did not answer');
  const rotated = [{ ...keys[1], key: `new-${reader}` }];
  await up({ settings: { keys: rotated }, data: first.data, port: Number(new URL(first.url).port) });
  await text(page.getByRole('alert')).toContain('no longer accepts the key that this tab was using');
  await offer(rotated[0].key);
  await text(main(page)).toContain('No workflows yet');

  await page.goto('/sessions?project=blue');
  await text(main(page)).toContain('It is for “blue”, and your key is for “red”.');

  await page.getByRole('button', { name: 'Forget the key' }).click();
  await page.reload();
  await text(heading(page)).toBe('This server needs a key');
});

test('in cluster mode the overview follows the log and leads to the runs, and a dropped file opens', async (context) => {
  const cluster = await upIn('cluster', context);
  const page = await openPage(context, cluster.url, { expected: /status of 404/ });
  await page.goto('/');
  await text(page.locator('.connection')).toBe('Connected');
  await cluster.send(of('far', [failure, failure, failure]));
  await text(region(page, 'Running now')).toMatch(/caution .* far The same/);
  await cluster.send([...FLEET, ...EARLY_CALL, ...LATE_START]);
  await expect.poll(() => cluster.list('/v1/sessions?observer=Stall')).toHaveLength(2);
  await expect.poll(() => cluster.list('/v1/sessions?verdict=success,failure')).toHaveLength(36);
  await page.reload();
  await region(page, 'What got worse').getByRole('link', { name: 'Version 2' }).click();
  await page.getByRole('button', { name: 'Cost' }).click();
  await text(region(page, 'Sessions')).toMatch(/^14 sessions .* Started Write new-9 /);
  await page.getByRole('link', { name: 'Errors' }).click();
  await page.getByRole('link', { name: 'Error: permission denied' }).click();
  await texts(rowsOf(page, 'Runs').getByRole('link')).toEqual(['Write new-2']);
  await page.getByRole('link', { name: 'Workflows' }).click();
  await text(rowsOf(page, 'Workflows')).toContain('$3.00');
  await dropFile(page, 'chat.json', CHAT_FILE);
  await text(region(page, 'Timeline')).toContain('1 shell ls src');
});
