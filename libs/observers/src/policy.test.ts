import { describe, expect, test } from 'vitest';
import { resources } from './built-in/resources.ts';
import { stall } from './built-in/stall.ts';
import { matches } from './policy.ts';
import { restore, snapshot } from './snapshot.ts';
import { sessionStatus } from './status.ts';
import { at, bash, modelCall, play, progress, started, times } from './stories.ts';

const who = { project: 'shop', agent_id: 'ci-web-2', labels: { version: '2.1' } };

test.each([
  [{}, true],
  [{ agent_id: 'ci-*' }, true],
  [{ agent_id: '*web*2', project: 'shop', labels: { version: '2.*' } }, true],
  [{ agent_id: 'ci' }, false],
  [{ agent_id: 'ci-web-2*2' }, false],
  [{ agent_id: 'ci.*' }, false],
  [{ agent_id: 'ci-*', project: 'other' }, false],
  [{ labels: { user: '*' } }, false],
  [{ labels: { constructor: '*' } }, false],
])('%j matches: %s', (match, expected) => {
  expect(matches(match, who)).toBe(expected);
});

const spends = (cost_usd) => modelCall({ cost_usd });

describe("a policy's budget", () => {
  const policies = [
    { match: { labels: { tier: 'free' } }, budget: { max_cost_usd: 1 } },
    { match: { agent_id: 'ci-*' }, budget: { max_cost_usd: 5, max_tool_calls: 50, max_seconds: 100 } },
  ];
  const budgetOf = (story) => sessionStatus(restore(snapshot(play(story, { policies }).state))).budget;

  test('is that of the first match, and other agents have none', () => {
    const run = (fields) => play([started(fields), spends(2)], { policies }).told;
    expect(run({ agent_id: 'ci-1', labels: { tier: 'free' } })).toEqual(['Resources warning at 0']);
    expect(run({ agent_id: 'ci-1' })).toEqual([]);
    expect(play([started({ agent_id: 'other' }), spends(63), ...progress(12)], { policies }).told).toEqual(
      [],
    );
  });

  test('holds for each limit that the session does not set, also when the agent is named late', () => {
    const own = { max_cost_usd: 9, deadline: at(500) };
    expect(
      budgetOf([started({ budget: own, timestamp: at(0) }), bash('ls', '', { agent_id: 'ci-1' })]),
    ).toMatchObject({
      max_cost_usd: 9,
      max_tool_calls: 50,
      remaining_seconds: 500,
    });
  });

  test('counts max_seconds from the start', () => {
    const story = [started({ agent_id: 'ci-1', timestamp: at(0) }), bash('ls', '', { timestamp: at(95) })];
    expect(budgetOf(story).remaining_seconds).toBe(5);
    expect(play(story, { policies }).assessments[0].summary).toMatch(/^You have 5 seconds remaining/);
  });
});

test("an agent's own observers take the place of the others", () => {
  const policies = [{ match: { agent_id: 'patient' }, observers: [{ observer: stall({ repeats: 5 }) }] }];
  const loop = (agent_id) =>
    play([started({ agent_id }), ...times(5, () => bash('date', 'x'))], { policies }).told;
  expect([loop('patient'), loop('other')]).toEqual([['Stall caution at 5'], ['Stall caution at 3']]);
});

test('labels are masked, and later ones add to them', () => {
  const secret = `sk-${'a1B2c3D4'.repeat(5)}`;
  const { state } = play([
    started({ task: `Use ${secret}`, labels: { a: secret, b: '1' } }),
    { type: 'labels_updated', labels: { b: '2' } },
  ]);
  expect(restore(snapshot(state))).toMatchObject({
    task: 'Use [masked credential]',
    labels: { a: '[masked credential]', b: '2' },
  });
});

test('a budget counts the children only when it says so, and an older count changes nothing', () => {
  const counted = (cost_usd) => ({ type: 'children_counted', cost_usd, tokens: 10, tool_calls: 3 });
  const run = (include_children) =>
    play([started({ budget: { max_cost_usd: 10, include_children } }), spends(1), counted(8), counted(2)], {
      observers: [{ observer: resources() }],
    });
  expect(run(false).told).toEqual([]);
  expect(run(true).assessments.map(({ summary }) => summary)).toEqual([
    "You have spent $9.00 of $10.00 (90% of budget). $1.00 remaining. These figures include your sub-agents'.",
  ]);
  expect(sessionStatus(run(true).state)).toMatchObject({
    cost_usd: 1,
    budget: { cost_usd: 9, tool_calls_used: 3 },
  });
});

test.each(['verdict_given', 'feedback_replied', 'assessment_rated'])(
  'a late %s neither lengthens a run nor resumes it',
  (type) => {
    const late = {
      type,
      timestamp: at(3600),
      outcome: 'failure',
      reply: 'dismiss',
      rating: 'wrong',
      assessment_id: 'a',
    };
    const { state } = play([
      started({ timestamp: at(0) }),
      { type: 'session_ended', timestamp: at(3) },
      late,
    ]);
    expect(sessionStatus(state)).toMatchObject({ ended: true, budget: { elapsed_seconds: 3 } });
  },
);

test('a call after the end is observed, even when its time is before the end', () => {
  const { state } = play([
    started({ timestamp: at(0) }),
    { type: 'session_ended', timestamp: at(3) },
    { type: 'tool_invoked', name: 'bash', timestamp: at(2) },
  ]);
  expect(sessionStatus(state)).toMatchObject({ ended: false, budget: { tool_calls_used: 1 } });
});
