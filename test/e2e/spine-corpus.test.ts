import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { CORPUS, hasCorpus, jsonLines, MODES, parseLines, tempFile, trimtab, upIn } from './harness.ts';

const TIMEOUT_MS = 400_000;

// About a fifth of the runs, which keeps CI short. WHOLE_CORPUS=1 takes them all.
describe.skipIf(!hasCorpus)('the corpus of real runs', () => {
  let file;
  let expected;
  let counts;

  beforeAll(async () => {
    const folder = join(CORPUS, 'events');
    const archives = readdirSync(folder).filter((name) => name.endsWith('.jsonl.xz'));
    const bytes = execFileSync('xz', ['-dc', ...archives], { cwd: folder, maxBuffer: 2 ** 30 });
    const events = parseLines(bytes.toString()).filter(
      ({ session_id }) => process.env.WHOLE_CORPUS || /[0-2]$/.test(session_id),
    );
    file = tempFile('corpus.jsonl', jsonLines(events));
    const observed = await trimtab(['observe', '--json', file]);
    expect(observed).toMatchObject({ code: 0, stderr: '' });
    expected = parseLines(observed.stdout);
    expect(expected.length).toBeGreaterThan(500);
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
    'gives the assessments of `observe` and the right rows in %s mode, also when sent twice',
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
        expect(await server.trimtab(['import', file])).toMatchObject({ code: 0 });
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
      await server.stop();
    },
  );
});
