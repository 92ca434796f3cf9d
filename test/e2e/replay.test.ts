import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MODES, tempFile, trimtab, upIn } from './harness.ts';

function session(session_id, repeats, status, fields = {}) {
  const call = { type: 'tool_invoked', name: 'read_file', params: { path: 'a' }, output: 'text' };
  const end = status ? [{ type: 'session_ended', status }] : [];
  return [{ type: 'session_started' }, ...Array(repeats).fill(call), ...end].map((event) => ({
    ...event,
    session_id,
    ...fields,
  }));
}

test.for(MODES)(
  'compares a configuration with what fired, and publishes nothing, in %s mode',
  async (mode, context) => {
    const server = await upIn(mode, context);
    await server.send([
      ...session('old', 3, 'completed', { timestamp: '2020-01-01T00:00:00Z' }),
      ...session('brisk', 1, 'completed', { agent_id: 'quick' }),
      ...session('a/b ?#é', 3, 'completed'),
      ...session('stuck', 1200, 'failed'),
      ...session('going', 2),
    ]);
    const stored = async () =>
      (await server.list('/v1/sessions')).map((one) => `${one.event_count}/${one.assessment_count}`).sort();
    const settled = ['1202/2', '3/0', '3/0', '5/1', '5/1'];
    await expect.poll(stored).toEqual(settled);
    const replay = async (...args) => {
      const { code, stdout, stderr } = await server.trimtab(['replay', ...args]);
      expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
      return args.includes('--json') ? JSON.parse(stdout) : stdout;
    };

    expect(await replay('--json')).toMatchObject({ sessions: 5, changed_sessions: 0 });
    expect(await replay('--json', '--agent', 'quick')).toMatchObject({ sessions: 1 });

    const config = tempFile('new.yaml', 'observers:\n  - use: ./bad.mjs\n  - use: stall\n    repeats: 4\n');
    writeFileSync(
      join(dirname(config), 'bad.mjs'),
      'export default { name: "Bad", observe() { throw new Error("oops"); } }',
    );
    expect(await replay('--config', config, '--since', '7', '--json')).toMatchObject({
      sessions: 4,
      changed_sessions: 2,
      outcomes: [
        {
          status: 'completed',
          sessions: 2,
          did: { alarmed_sessions: 1 },
          would: { alarmed_sessions: 0 },
          no_longer_alarmed: 1,
        },
        {
          status: 'failed',
          sessions: 1,
          observers: [{ observer_name: 'Stall', did: { assessments: 2 }, would: { assessments: 2 } }],
        },
        { status: 'running', sessions: 1, observers: [] },
      ],
      changes: expect.arrayContaining([
        {
          session_id: 'a/b ?#é',
          status: 'completed',
          added: [],
          removed: [expect.objectContaining({ call_index: 3 })],
        },
      ]),
      failures: [{ observer_name: 'Bad', message: 'oops', sessions: 4 }],
    });
    const text = await replay('--config', config);
    expect(text).toMatch(/^completed \(3\) +2 \(66\.7%\) +0 \(0\.0%\) +0 +2 +2 → 0$/m);
    expect(text).toContain(
      '  + #4 Stall [caution] The same `read_file` call has given the same result 4 times.',
    );
    // Whatever the replay had written would be read before this is.
    await server.send(session('after', 3, 'completed'));
    await expect.poll(stored).toEqual([...settled, '5/1']);

    // More sessions than one batch holds, and more events than one page, with a page's end inside a session.
    const many = Array.from({ length: 1010 }, (_, index) =>
      session(`many-${index}`, 3, 'completed', {
        project: 'many',
        timestamp: new Date(Date.UTC(2021, 0, 1, 0, index)).toISOString(),
      }),
    );
    const large = Array.from({ length: 50 }, (_, index) => ({
      type: 'message',
      session_id: 'many-3',
      project: 'many',
      role: 'user',
      content: `${index} `.repeat(35_000),
    }));
    const verdict = { type: 'verdict_given', session_id: 'many-7', project: 'many', outcome: 'failure' };
    many[3].splice(1, 0, ...large);
    await server.send([...many.flat(), verdict]);
    const counts = async () => {
      const lines = (await (await fetch(`${server.url}/v1/history?project=many`)).text()).split('\n');
      return ['session', 'event', 'assessment'].map(
        (kind) => lines.filter((line) => line.startsWith(`{"${kind}"`)).length,
      );
    };
    await expect.poll(counts).toEqual([1010, 5101, 1010]);
    const { stdout, stderr } = await server.trimtab([
      'replay',
      '--project',
      'many',
      '--config',
      config,
      '--json',
    ]);
    expect(stderr).toMatch(/^Replaying session 9\d\d of 1,010: 98% of the events\n$/);
    const { changes, ...comparison } = JSON.parse(stdout);
    expect(comparison).toMatchObject({
      changed_sessions: 1010,
      outcomes: [
        { status: 'completed', sessions: 1009, no_longer_alarmed: 1009 },
        { status: 'failure', sessions: 1, no_longer_alarmed: 1 },
      ],
    });
    const newest = Array.from({ length: 1000 }, (_, index) => `many-${1009 - index}`);
    expect(changes.map(({ session_id }) => session_id)).toEqual(newest);
    await server.stop();
  },
);

test('a wrong flag or configuration is refused before any request', async () => {
  expect(await trimtab(['replay', '--since', 'soon'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a number of days'),
  });
  const config = tempFile('new.yaml', 'observers:\n  - use: stal\n');
  expect(await trimtab(['replay', '--config', config])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"stal" is not an observer'),
  });
});
