import { describe, expect, test } from 'vitest';
import { MODES, upIn } from './harness.ts';

const DAY_MS = 86_400_000;
const call = (name, at, failure) => ({
  type: 'tool_invoked',
  name,
  params: { file: `${'abcdefghij'[at % 10]}${at}` },
  output: failure ?? `ok ${at}`,
  success: !failure,
});

/** A run that says that it completed. */
function runOf(session_id, { version, calls = [call('read', 0)], verdict, daysAgo = 0.01, cost_usd = 1 }) {
  return [
    { type: 'session_started', agent_id: 'coder', task: 'Fix it', labels: { version } },
    { type: 'feedback_offered' },
    { type: 'llm_called', model: 'm', cost_usd },
    ...calls,
    { type: 'turn_ended', completed: true, iterations: 1, model: 'm' },
    { type: 'session_ended' },
  ]
    .map((event) => ({ ...event, session_id, timestamp: Date.now() - daysAgo * DAY_MS }))
    .concat(verdict ? { type: 'verdict_given', session_id, outcome: verdict } : []);
}

const runsOf = (version, successes) =>
  Array.from({ length: 20 }, (_, at) =>
    runOf(`${version}-${at}`, { version, verdict: at < successes ? 'success' : 'failure' }),
  ).flat();

// Its errors lie in the middle, which a trajectory leaves out.
const LONG = Array.from({ length: 1200 }, (_, at) =>
  at >= 570 && at < 630 ? call('deploy', at, `starting\nError: quota ${at} is used up`) : call('read', at),
);

describe.each(MODES)('in %s mode', (mode) => {
  test('the report counts verdicts, every call and one clock, and says which version got worse', async (context) => {
    const server = await upIn(mode, context, {
      settings: { baseline: { enabled: false }, observers: [{ use: 'error-cascade' }] },
    });
    await server.send([
      ...runsOf('1.10', 5),
      ...runsOf('1.9', 19),
      ...runOf('long', { calls: LONG }),
      ...runOf('ancient', {
        version: '0.1',
        daysAgo: 200,
        calls: [call('ftp', 0, 'Error: no route')],
        verdict: 'failure',
      }),
    ]);
    await expect.poll(async () => (await server.list('/v1/trajectories?limit=100')).length).toBe(42);
    const [{ assessment_id }] = await server.list('/v1/sessions/long/assessments');
    await server.request('POST', `/v1/sessions/long/assessments/${assessment_id}/rating`, {
      rating: 'wrong',
    });
    await expect
      .poll(async () => (await server.get('/v1/report')).observers)
      .toMatchObject([
        {
          name: 'ErrorCascade',
          alarmed_sessions: 1,
          rated_right: 0,
          rated_wrong: 1,
          outcomes: { success: 1, failure: 0 },
        },
      ]);

    const report = await server.get('/v1/report?since_days=1&by=label:version');
    expect(report.runs).toMatchObject({
      sessions: 41,
      graded: 40,
      success: 25,
      failure: 16,
      cost_usd: 41,
      tool_calls: 1240,
    });
    expect(report.by.groups).toMatchObject([
      { name: '1.9', success_rate: { value: 0.95 }, cost_per_success: { value: 20 / 19 }, change: null },
      {
        name: '1.10',
        success_rate: { value: 0.25 },
        cost_per_success: { value: 4 },
        change: { against: '1.9', worse: ['success_rate'] },
      },
      { name: null, sessions: 1, change: null },
    ]);
    expect(report.tools).toMatchObject([
      { name: 'deploy', calls: 60, failed_calls: 60, failure_rate: { value: 1 } },
    ]);
    expect(report.patterns).toMatchObject({
      by_agent: [{ name: 'coder', trajectories: 41 }],
      errors: [{ tool: 'deploy', error: 'Error: quota <n> is used up', trajectories: 1, session_id: 'long' }],
    });
    const nothing = { value: null, interval: null, clear: false };
    expect(report).toMatchObject({
      cohorts: [{ turns: 0 }, { turns: 41, completed: 25 }],
      differences: { completion_rate: nothing },
    });
    expect(report.holdouts.feedback.cohorts[0]).toMatchObject({ sessions: 41, completed: 25 });

    for (const [by, groups] of Object.entries({ agent: 1, model: 1, 'label:version': 4 }))
      expect((await server.get(`/v1/report?since_days=365&by=${by}`)).by.groups).toHaveLength(groups);
    expect((await server.get('/v1/report?since_days=365&by=week')).by.groups[0]).toMatchObject({
      sessions: 1,
      failure: 1,
    });
    expect((await server.trimtab(['report', '--by', 'label:version'])).stdout).toMatch(
      /\*\*1\.10 got worse than 1\.9:\*\* success -70\.0% \(.*## Failing tools.*deploy +\| 60 .*## Alarms.*1 of 1/s,
    );
    expect(await server.trimtab(['report', '--by', 'colour'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('label:NAME'),
    });
  });
});
