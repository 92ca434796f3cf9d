import { expect, test } from 'vitest';
import { createFold } from '../fold.ts';
import { restore, snapshot } from '../snapshot.ts';
import { at, bash, modelCall, play, spaced, started, user } from '../stories.ts';

const task = started({ task: 'Fix it' });
const reply = { type: 'message', role: 'assistant', content: 'Here' };
const begins = (command, call_id) => ({ type: 'tool_requested', name: 'bash', params: { command }, call_id });
const child = { type: 'child_spawned', child_session_id: 'c' };
const noticed = (heard_at_event) => ({
  type: 'silence_noticed',
  heard_at_event,
  silent_seconds: 610,
  timestamp: at(610),
});
const dueAfter = (story, options) =>
  createFold(options).secondsUntilSilent(restore(snapshot(play(spaced(0, story), options).state)));

test.each([
  ['has a task', [task]],
  ['has been asked something', [started(), user('Hello')]],
  ['has had a result', [task, bash('ls')]],
  ['has asked for a tool, with some words', [task, modelCall({ stop_reason: 'tool_use' }), reply]],
  [
    'has begun a call after what looked like an answer',
    [task, modelCall({ stop_reason: 'STOP' }), begins('ls')],
  ],
  ['has its child back', [task, child, { ...child, type: 'child_returned' }]],
])('a session that %s is at work', (_name, story) => {
  expect(dueAfter(story)).toBe(600);
});

test.each([
  ['has only been opened', [started()]],
  ['has ended its turn', [task, bash('ls'), { type: 'turn_ended' }]],
  ['has answered', [task, modelCall({ stop_reason: 'end_turn' }), reply]],
  ['has asked for a permission', [task, begins('rm x'), { type: 'input_requested' }]],
  ['has ended', [task, { type: 'session_ended' }]],
  ['is known to be silent', [task, noticed(1)]],
])('a session that %s is not watched, even with a deadline', (_name, story) => {
  expect(dueAfter(story, { policies: [{ match: {}, budget: { max_seconds: 60 } }] })).toBeUndefined();
});

test.each([
  ['may have answered', [task, modelCall({}), reply]],
  ['waits for its child', [task, child]],
])('a session that %s is silent only past its deadline', (_name, story) => {
  const within = (max_seconds) => dueAfter(story, { policies: [{ match: {}, budget: { max_seconds } }] });
  expect([dueAfter(story), within(60), within(900)]).toEqual([undefined, 600, 900]);
});

test("the time is the policy's or the general one, and a session without times is not watched", () => {
  const policies = [{ match: { agent_id: 'ci' }, silence_seconds: 5 }];
  expect(dueAfter([{ ...task, agent_id: 'ci' }], { policies, silenceSeconds: 0 })).toBe(5);
  expect(dueAfter([task], { policies, silenceSeconds: 0 })).toBeUndefined();
  expect(createFold().secondsUntilSilent(play([task]).state)).toBeUndefined();
});

test('the caution names the call that has not returned, and goes when the agent speaks', () => {
  const story = spaced(0, [
    task,
    begins('ls', 'a'),
    begins('npm install', 'b'),
    bash('ls', '', { call_id: 'a' }),
    noticed(4),
  ]);
  const { told, context } = play([...story, noticed(4), { type: 'verdict_given', outcome: 'failure' }]);
  expect(told).toEqual(['Silence caution at 1']);
  expect(context).toMatch(
    /for 10 minutes\. Its `bash` call has not returned\..*```\nbash npm install\n```$/s,
  );
  const resumed = play([...story, modelCall({}), noticed(6)]);
  expect(resumed.told).toHaveLength(2);
  expect(resumed.assessments[1].summary).toMatch(/The step after call #1, `bash`, has not returned\.$/);
  expect(play([...story, modelCall({})]).context).toBe('');
});

test("a silence uses up the run's time, unless the agent had spoken meanwhile", () => {
  const story = spaced(0, [started({ task: 'Fix it', budget: { max_seconds: 300 } }), bash('ls')]);
  const { told, assessments } = play([...story, noticed(2)]);
  expect(told).toEqual(['Resources warning at 1', 'Silence caution at 1']);
  expect(assessments[1].summary).toMatch(/It is past its deadline\.$/);
  expect(play([...story, noticed(1)]).told).toEqual([]);
});
