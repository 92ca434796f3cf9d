import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { atifRun } from '../../libs/formats/test/atif-run.ts';
import { FORKED } from '../../libs/formats/test/claude-samples.ts';
import { read, SAMPLES, totals } from '../../libs/formats/test/samples.ts';
import { TrajectoryLogger } from '../../libs/sdk/src/trajectory/index.ts';
import { fullSuiteOnly, orSkip } from '../rig/index.ts';
import { jsonLines, launch, parseLines, tempDir, tempFile, trimtab, up } from './harness.ts';
import { launchBrowser } from './web-browser.ts';

const fileOf = (records) => tempFile('run.txt', jsonLines(records));

const MARKUP =
  '</pre></details><img src=x onerror="document.title=1"><script>document.title=1</script>&amp;\'';

/** A run that repeats one failing call, with markup wherever an agent can put text. */
const looping = (session_id) => [
  { type: 'session_started', session_id, task: MARKUP, model: MARKUP },
  ...[1, 2, 3, 4, 5, 6].map((iteration) => ({
    type: 'tool_invoked',
    session_id,
    iteration,
    name: MARKUP,
    params: { command: MARKUP },
    output: MARKUP,
    success: false,
  })),
  { type: 'session_ended', session_id, status: 'failed', answer: MARKUP },
];

describe('without a server', () => {
  test('view prints a tree from gzip on standard input, reports skips, and passes no control characters', async () => {
    const hostile = { ...SAMPLES.events[2], output: 'a\u001b]0;title\u0007\u009b' };
    const input = gzipSync(`${jsonLines([SAMPLES.events[0], hostile])}{"type":"tool_inv`);
    expect(await trimtab(['view', '-'], { input })).toEqual({
      code: 0,
      stdout: `Trajectory: s1
Task: Répare le test 🔧...
Status: FAILED/INCOMPLETE

[Iteration 1]
  CODE: ls...
  OUTPUT: a\ufffd]0;title\ufffd\ufffd...

Summary: 1 iterations, 0 tokens, 0ms
`,
      stderr: 'standard input:3: skipped: cut off before its end\nstandard input: 1 skipped\n',
    });
    const { stdout } = await trimtab(['convert', '-'], { input });
    expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
    expect(parseLines(stdout)[1].output).toBe(hostile.output);
  });

  test('compare takes files of different formats', async () => {
    const files = [fileOf(SAMPLES.log), fileOf(SAMPLES.sweAgent)];
    const [json, table] = await Promise.all([
      trimtab(['compare', '--json', ...files]),
      trimtab(['compare', ...files]),
    ]);
    expect(JSON.parse(json.stdout).comparison).toEqual({
      avg_iterations: 2.5,
      avg_tokens: 1252,
      avg_duration_ms: 5225.25,
      success_rate: 0.5,
    });
    expect(table.stdout).toMatch(/Average +50% success +2\.5 +1,252 +5,225\n$/);
  });

  test('convert picks a session with its children', async () => {
    const file = fileOf([
      ...SAMPLES.events,
      ...(await read(SAMPLES.atif)).events.map(({ timestamp, ...event }) => event),
    ]);
    const { stdout } = await trimtab(['convert', file, '--to', 'atif', '--session', 'at']);
    expect(JSON.parse(stdout)).toMatchObject({
      session_id: 'at',
      subagent_trajectories: [{ session_id: 'at:kid' }],
    });
  });

  test('a closed pipe ends the command quietly', async () => {
    const command = launch(['convert', fileOf(Array(20_000).fill(SAMPLES.events[2]))]);
    await command.printed(/tool_invoked/);
    command.child.stdout.destroy();
    expect(await command.exited).toMatchObject({ code: 0, stderr: '' });
  });

  test.for([
    [['view', 'missing.jsonl'], 'Cannot read missing.jsonl: no such file or folder.'],
    [['convert', '-'], 'standard input is in no known format'],
  ])('%j fails with its cause', async ([args, message]) => {
    expect(await trimtab(args, { input: 'hello' })).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('the page shows markup as text, and an assessment at its call', async (context) => {
    fullSuiteOnly('Chromium');
    const file = fileOf(looping(MARKUP));
    const out = join(tempDir(), 'new', 'run.html');
    const [viewed, observed] = await Promise.all([
      trimtab(['view', file, '--html', out]),
      trimtab(['observe', file, '--json']),
    ]);
    expect(viewed.code).toBe(0);
    const stall = parseLines(observed.stdout).find((assessment) => assessment.observer_name === 'Stall');
    const browser = await orSkip(context, launchBrowser());
    try {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(out).href);
      expect(await page.title()).toBe(`Trajectory: ${MARKUP}`);
      expect(await page.locator('img, script, link').count()).toBe(0);
      expect(await page.locator('.code pre').first().innerText()).toBe(MARKUP);
      expect(await page.locator('details[open] summary b').allInnerTexts()).toEqual(['Iteration 1']);
      const iteration = page.locator('details').nth(stall.call_index - 1);
      const assessment = iteration.locator('.assessment', { hasText: 'Stall' });
      expect(await assessment.isVisible()).toBe(false);
      await iteration.locator('summary').click();
      expect(await assessment.innerText()).toContain(stall.summary);
    } finally {
      await browser.close();
    }
  });
});

describe('with a server', () => {
  let server: Awaited<ReturnType<typeof up>>;
  beforeAll(async () => {
    server = await up();
  });

  async function exported(session, format = 'events') {
    const response = await fetch(
      `${server.url}/v1/sessions/${encodeURIComponent(session)}/export?format=${format}`,
    );
    return response.ok ? response.text() : '';
  }
  const storedIds = async (session) =>
    parseLines(await exported(session))
      .map((event) => event.event_id)
      .sort();
  const idsIn = async (records) => (await read(records)).events.map((event) => event.event_id).sort();

  test('import reads a folder, counts what it skips, and adds only what is new', async () => {
    const folder = tempDir();
    const put = (name, content) => writeFileSync(join(folder, name), content);
    mkdirSync(join(folder, 'run', 'events'), { recursive: true });
    for (const [index, event] of SAMPLES.openHands.entries())
      put(`run/events/${index + 8}.json`, JSON.stringify(event, null, 2));
    put('claude.jsonl', jsonLines(SAMPLES.claudeCode.slice(0, 6)));
    put('log.gz', gzipSync(`${jsonLines(SAMPLES.log)}oops\n`));
    put('notes.md', '# Notes');
    const first = await server.trimtab(['import', folder, '--json']);
    expect(first.code).toBe(0);
    expect(JSON.parse(first.stdout)).toEqual({
      files: 3,
      formats: { 'claude-code': 1, 'jsonl-log': 1, openhands: 1 },
      sessions: 4,
      events: 23,
      new_events: 23,
      existing_events: 0,
      erased_events: 0,
      erased_sessions: [],
      renamed_sessions: [],
      skipped_files: [{ reason: 'in no known format', count: 1, first: join(folder, 'notes.md') }],
      skipped_records: [
        { reason: expect.stringContaining('no result yet'), count: 1, first: join(folder, 'claude.jsonl') },
        { reason: 'not valid JSON', count: 1, first: join(folder, 'log.gz:11') },
      ],
      warnings: [],
    });

    put('claude.jsonl', jsonLines(SAMPLES.claudeCode));
    expect((await server.trimtab(['import', folder])).stdout).toBe(
      'Imported 37 events of 5 sessions from 3 files (1 in claude-code format, 1 in jsonl-log format, 1 in openhands format).\n14 new, 23 already there.\n',
    );
    await expect.poll(() => storedIds('cc')).toEqual(await idsIn(SAMPLES.claudeCode));
    expect(totals(parseLines(await exported('cc')))).toEqual({ calls: 3, prompt: 300, completion: 47 });
    expect(await storedIds('r1')).toEqual(await idsIn(SAMPLES.log));
  });

  const importTo = async (project, records, query = '') =>
    (await server.request('POST', `/v1/import?project=${project}${query}`, jsonLines(records))).body;
  async function callsIn(project) {
    const { body } = await server.request('GET', `/v1/sessions?project=${project}`);
    return body.items.map((session) => session.tool_call_count).sort();
  }

  test('runs with one id stay apart, in requests at once and in a command, and an erased one stays away', async () => {
    const tries = [['ls'], ['pwd', 'ls'], ['pwd', 'id', 'ls']].map((commands) => [atifRun('same', commands)]);
    const answers = await Promise.all(tries.map((run) => importTo('tries', run)));
    await expect.poll(() => callsIn('tries')).toEqual([1, 2, 3]);
    const sessions = answers.map((answer) => answer.sessions[0]);
    expect(sessions.toSorted()).toEqual(['same', ...Array(2).fill(expect.stringMatching(/^same~\w{8}$/))]);

    await server.request('DELETE', '/v1/sessions/same?project=tries');
    const { stdout } = await server.trimtab(['import', ...tries.map(fileOf), '--project', 'tries', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({
      sessions: 3,
      new_events: 0,
      erased_events: answers[sessions.indexOf('same')].events,
      erased_sessions: ['same'],
    });
  });

  test("a fork's copied history counts once, in either order, by route or by command", async () => {
    const { original, fork } = FORKED;
    await importTo('fork-last', original);
    expect(await importTo('fork-last', fork)).toMatchObject({ new_events: 5, copied_events: 6 });
    await importTo('fork-first', fork);
    const { stdout } = await server.trimtab(['import', fileOf(original), '--project', 'fork-first']);
    expect(stdout).toContain('1 new, 6 already there.\n6 of those are history that another session holds.');
    await expect
      .poll(() => Promise.all(['fork-last', 'fork-first'].map(callsIn)))
      .toEqual([
        [0, 1],
        [0, 1],
      ]);

    expect((await server.request('GET', '/v1/sessions/fork?project=fork-last')).body.task).toBe(
      'And another',
    );

    // Once its holder is erased, the history is the fork's to keep.
    await server.request('DELETE', '/v1/sessions/original?project=fork-last');
    await expect.poll(async () => (await importTo('fork-last', fork)).copied_events).toBeUndefined();
  });

  test('an event that is stored under another id is not stored again', async () => {
    const run = [atifRun('renumbered', ['ls', 'ls', 'é'])];
    const { events } = await read(run);
    await server.send(events.map((event, at) => ({ ...event, event_id: `earlier-${at}`, untimed: true })));
    expect(await importTo('default', run)).toMatchObject({ new_events: 0, existing_events: events.length });
  });

  test('an export lands in the project that is asked for, and otherwise in its own', async () => {
    const events = looping('moved').map((event) => ({ ...event, project: 'origin' }));
    await importTo('by-route', events);
    await server.trimtab(['import', fileOf(events), '--project', 'by-command']);
    await expect
      .poll(() => Promise.all(['by-route', 'by-command', 'origin'].map(callsIn)))
      .toEqual([[6], [6], []]);
    await server.trimtab(['import', fileOf(events)]);
    await expect.poll(() => callsIn('origin')).toEqual([6]);
  });

  test('the route leaves an unfinished reply for later, and an old run with no end is soon a trajectory', async () => {
    const cut = SAMPLES.claudeCode.slice(0, 6);
    expect(await importTo('grown', cut)).toMatchObject({
      skips: [{ reason: expect.stringContaining('unfinished') }],
    });
    expect(await importTo('stopped', cut, '&growing=false')).toMatchObject({ skipped: 0 });
    await importTo('grown', SAMPLES.claudeCode);
    const get = async (path) => (await server.request('GET', `${path}?project=grown`)).body;
    await expect
      .poll(() => get('/v1/sessions/cc'))
      .toMatchObject({ status: 'running', completion_tokens: 42 });
    await expect
      .poll(async () => (await get('/v1/trajectories')).items.map(({ session_id }) => session_id))
      .toContain('cc');
  });

  test("with no path the agents' folders are offered, and --watch follows them", async () => {
    const HOME = tempDir();
    const folder = join(HOME, '.claude', 'projects', 'shop');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'a.jsonl'), jsonLines(SAMPLES.claudeCode.slice(0, 6)));
    const args = ['import', '--watch', '--project', 'watched', '--url', server.url];
    const env = { HOME, CLAUDE_CONFIG_DIR: join(HOME, '.claude') };
    expect(await trimtab(args, { env, input: '' })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Claude Code +\S+projects\n.*\n.*Nothing was imported/),
    });
    const watching = launch(args, { env, input: 'y\n' });
    await watching.printed(/already there/);
    writeFileSync(join(folder, 'a.jsonl'), jsonLines(SAMPLES.claudeCode));
    await watching.printed(/14 new/);
    watching.child.kill();
    await expect.poll(() => callsIn('watched')).toContain(3);
  });

  test('a stored log is exported line for line, and viewed as its file is', async () => {
    await server.request('POST', '/v1/import', jsonLines(SAMPLES.log));
    await expect.poll(() => storedIds('r1')).toEqual(await idsIn(SAMPLES.log));
    const [log, stored, file] = await Promise.all([
      server.trimtab(['export', 'r1', '--to', 'jsonl-log']),
      server.trimtab(['view', 'r1']),
      server.trimtab(['view', fileOf(SAMPLES.log)]),
    ]);
    expect(parseLines(log.stdout)).toEqual(SAMPLES.log);
    expect(stored).toEqual(file);
  });

  test('a session of many pages comes out whole and in order, whatever its id', async () => {
    const session_id = 'a/b "ü"?';
    const events = Array.from({ length: 450 }, (_, n) => ({
      type: 'tool_invoked',
      session_id,
      name: 'n',
      output: `${n}`,
    }));
    await server.send(events);
    await expect.poll(async () => parseLines(await exported(session_id))).toMatchObject(events);
  });

  test('export --all writes each run once', async () => {
    await server.request('POST', '/v1/import', jsonLines(SAMPLES.atif));
    await server.request('POST', '/v1/import', jsonLines(SAMPLES.steps));
    await expect.poll(() => storedIds('r2')).not.toEqual([]);
    const ids = parseLines((await server.trimtab(['export', '--all', '--to', 'atif'])).stdout).map(
      (run) => run.session_id,
    );
    expect(ids.filter((id) => /^(at|r2)/.test(id)).sort()).toEqual(['at', 'r2']);
  });

  test("the import route takes a file but no erasure, and a stored session's page has its assessments", async () => {
    const file = gzipSync(
      jsonLines([...looping('dropped'), { type: 'session_erased', session_id: 'dropped' }]),
    );
    expect(await server.request('POST', '/v1/import', file)).toMatchObject({
      status: 200,
      body: { sessions: ['dropped'], events: 8, skipped: 1 },
    });
    await expect.poll(() => exported('dropped', 'html')).toContain('<b>Stall</b>');
    const out = join(tempDir(), 'run.html');
    await server.trimtab(['view', 'dropped', '--html', out]);
    expect(readFileSync(out, 'utf8')).toContain('<b>Stall</b>');
  });

  test('a bad field and a file without calls are warned of, though the events route refuses the field', async () => {
    const records = [
      { type: 'session_started', session_id: 'doubt', task: 'Go', budget: { max_tokens: 'x' } },
    ];
    expect((await server.request('POST', '/v1/events', jsonLines(records))).status).toBe(400);
    expect((await server.request('POST', '/v1/import', jsonLines(records))).body.warnings).toEqual([
      { reason: 'read as Trimtab events, the file yields no calls' },
      { line: 1, reason: expect.stringContaining('budget.max_tokens') },
    ]);
    const file = fileOf(records);
    for (const command of ['import', 'observe']) {
      expect(await server.trimtab([command, file])).toMatchObject({
        code: 0,
        stderr: expect.stringMatching(/budget.max_tokens.*\n.*yields no calls/),
      });
    }
  });

  test('what cannot be read or found is refused with its cause', async () => {
    expect(await server.request('POST', '/v1/import', 'a,b')).toMatchObject({
      status: 400,
      body: { error: 'unknown_format' },
    });
    expect((await server.request('POST', '/v1/import', gzipSync(Buffer.alloc(65 << 20, 'x')))).status).toBe(
      413,
    );
    const [named, missing] = await Promise.all([
      server.trimtab(['import', tempFile('a.csv', 'a,b')]),
      server.trimtab(['export', 'nobody']),
    ]);
    expect(named).toMatchObject({ code: 1, stderr: expect.stringContaining('The formats are') });
    expect(missing).toMatchObject({ code: 1, stderr: 'trimtab: There is no session "nobody".\n' });
  });

  test('a logger sends what it logs, and importing its file then adds nothing', async () => {
    const path = join(tempDir(), 'live.jsonl');
    const logger = new TrajectoryLogger(path, { runId: 'live', url: server.url, flushTimeoutMs: 60_000 });
    logger.logRunStart('Count');
    logger.logIteration(1, 'Try', 'len(x)', '3');
    logger.logRunEnd(true);
    expect(await logger.close()).toBe(true);
    const ids = await idsIn(readFileSync(path, 'utf8'));
    await expect.poll(() => storedIds('live')).toEqual(ids);
    expect(ids).toHaveLength(5);

    expect(await server.trimtab(['import', path])).toMatchObject({ code: 0 });
    // Once this is stored, so is whatever the import added.
    await server.send({ type: 'iteration_started', session_id: 'live', event_id: 'after' });
    await expect.poll(() => storedIds('live')).toContain('after');
    expect(await storedIds('live')).toEqual([...ids, 'after'].sort());
  });
});
