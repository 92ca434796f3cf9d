import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { CORPUS, hasCorpus, jsonLines, MODES, parseLines, tempFile, trimtab, upIn } from './harness.ts';

const TIMEOUT_MS = 400_000;

/** Each run with its real outcome, counted without the server. */
function countRuns(events, assessments) {
  const lines = readFileSync(join(CORPUS, 'events', 'outcomes.csv'), 'utf8').split(/\r?\n/);
  const outcomes = new Map(
    lines.map((line) => line.split(',')).map((row) => [row[0], row[3] === '1' ? 'success' : 'failure']),
  );
  const runs = new Map();
  for (const { type, session_id, agent_id, name, success } of events) {
    if (type === 'session_started')
      runs.set(session_id, {
        session_id,
        agent_id,
        outcome: outcomes.get(session_id),
        calls: [],
        alarms: [],
      });
    if (type === 'tool_invoked') runs.get(session_id).calls.push({ name, failed: success === false });
  }
  for (const { session_id, severity, observer_name } of assessments)
    if (severity !== 'info') runs.get(session_id).alarms.push(observer_name);
  return [...runs.values()];
}

function figuresOf(runs) {
  const success = runs.filter(({ outcome }) => outcome === 'success').length;
  return {
    sessions: runs.length,
    graded: runs.length,
    success,
    failure: runs.length - success,
    success_rate: { value: success / runs.length },
    tool_calls: runs.flatMap(({ calls }) => calls).length,
    alarms: runs.flatMap(({ alarms }) => alarms).length,
    alarmed_sessions: runs.filter(({ alarms }) => alarms.length > 0).length,
  };
}

async function expectReportToCount(server, runs) {
  await server.send(runs.map(({ session_id, outcome }) => ({ type: 'verdict_given', session_id, outcome })));
  const read = () => server.get('/v1/report?since_days=36500&by=agent');
  await expect
    .poll(async () => (await read()).runs, { timeout: TIMEOUT_MS, interval: 1000 })
    .toMatchObject(figuresOf(runs));
  const { by, tools, observers } = await read();
  const agents = [...new Set(runs.map(({ agent_id }) => agent_id))];
  expect(Object.fromEntries(by.groups.map((group) => [group.name, group]))).toMatchObject(
    Object.fromEntries(
      agents.map((agent) => [agent, figuresOf(runs.filter(({ agent_id }) => agent_id === agent))]),
    ),
  );
  const calls = runs.flatMap((run) => run.calls);
  const failing = new Set(calls.filter(({ failed }) => failed).map(({ name }) => name));
  expect(tools).toHaveLength(Math.min(20, failing.size));
  for (const tool of tools) {
    const own = calls.filter(({ name }) => name === tool.name);
    expect(tool).toMatchObject({
      calls: own.length,
      failed_calls: own.filter(({ failed }) => failed).length,
    });
  }
  expect(observers).toHaveLength(new Set(runs.flatMap(({ alarms }) => alarms)).size);
  for (const observer of observers) {
    const { sessions, success, failure } = figuresOf(
      runs.filter(({ alarms }) => alarms.includes(observer.name)),
    );
    expect(observer).toMatchObject({ alarmed_sessions: sessions, outcomes: { success, failure } });
  }
}

// About a fifth of the runs, which keeps CI short. WHOLE_CORPUS=1 takes them all.
describe.skipIf(!hasCorpus)('the corpus of real runs', () => {
  let file;
  let lines;
  let expected;
  let counts;
  let runs;

  beforeAll(async () => {
    const folder = join(CORPUS, 'events');
    const archives = readdirSync(folder).filter((name) => name.endsWith('.jsonl.xz'));
    const bytes = execFileSync('xz', ['-dc', ...archives], { cwd: folder, maxBuffer: 2 ** 30 });
    const events = parseLines(bytes.toString()).filter(
      ({ session_id }) => process.env.WHOLE_CORPUS || /[0-2]$/.test(session_id),
    );
    file = tempFile('corpus.jsonl', jsonLines(events));
    lines = (await trimtab(['convert', file, '--to', 'events'])).stdout.trimEnd().split('\n');
    const observed = await trimtab(['observe', '--json', file]);
    expect(observed).toMatchObject({ code: 0, stderr: '' });
    expected = parseLines(observed.stdout);
    expect(expected.length).toBeGreaterThan(500);
    runs = countRuns(events, expected);
    const ofType = (type) => events.filter((event) => event.type === type).length;
    counts = {
      sessions: ofType('session_started'),
      events: events.length,
      llm_calls: ofType('llm_called'),
      tool_calls: ofType('tool_invoked'),
      assessments: expected.length,
    };
  });

  test.for(MODES)(
    'gives the assessments of `observe`, the right rows and the right report in %s mode, also when sent twice',
    { timeout: TIMEOUT_MS },
    async (mode, context) => {
      const server = await upIn(mode, context, { env: { ENABLE_TRAJECTORY_CAPTURE: 'false' } });
      const sql = async (query) => {
        const { stdout, stderr } = await trimtab(
          ['sql', '--json', ...(mode === 'local' ? ['--url', server.url] : []), query],
          { env: server.env },
        );
        expect(stderr).toBe('');
        return JSON.parse(stdout);
      };
      const counter = async (pattern) =>
        [...(await server.get('/metrics')).matchAll(pattern)].reduce(
          (sum, [, count]) => sum + Number(count),
          0,
        );

      for (const round of [1, 2]) {
        const imported = await server.trimtab(['import', '--json', file]);
        expect(imported.code).toBe(0);
        expect(JSON.parse(imported.stdout).new_events).toBe(round === 1 ? counts.events : 0);
        // An import leaves out what is stored, so the repeats are posted.
        for (let at = 0; round === 2 && at < lines.length; at += 500)
          await server.send(lines.slice(at, at + 500).join('\n'));
        const polling = { timeout: TIMEOUT_MS, interval: 500 };
        await expect
          .poll(() => counter(/^trimtab_observer_records_total\S+ (\d+)/gm), polling)
          .toBe(round * counts.events);
        await expect
          .poll(() => counter(/^trimtab_sink_records_total\S+ (\d+)/gm), polling)
          .toBe(round * counts.events + counts.assessments);
        const selects = Object.keys(counts).map(
          (view) => `(SELECT toUInt32(count()) FROM ${view}) AS ${view}`,
        );
        expect(await sql(`SELECT ${selects.join(', ')}`)).toEqual([counts]);
      }

      const digest = ({ assessment_id, session_id, observer_name, severity, call_index, summary }) =>
        JSON.stringify([assessment_id, session_id, observer_name, severity, Number(call_index), summary]);
      const stored = await sql(
        'SELECT assessment_id, session_id, observer_name, severity, call_index, summary FROM assessments',
      );
      expect(stored.map(digest).sort()).toEqual(expected.map(digest).sort());
      for (const { session_id } of expected.filter((_, index) => index % 100 === 0)) {
        expect(await server.list(`/v1/sessions/${session_id}/assessments`)).toEqual(
          expected.filter((one) => one.session_id === session_id),
        );
      }
      await expectReportToCount(server, runs);
      await server.stop();
    },
  );
});
