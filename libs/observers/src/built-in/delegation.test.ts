import { expect, test } from 'vitest';
import { call, edit, play, started, times, user, word } from '../stories.ts';
import { delegation } from './delegation.ts';

const TASK = 'Find out why the export is slow';
const spawned = (task, fields = {}) => ({ type: 'child_spawned', task, ...fields });
const agentCall = (prompt, i, fields = {}) =>
  call('Agent', { description: word(i), prompt }, `Report ${word(i)}`, fields);
const child = (depth, task = TASK) => started({ task, depth, parent_session_id: 'p' });
const each = (count) =>
  times(count, (i) => [spawned(`Review ${word(i)}`), agentCall(`Review ${word(i)}`, i)]);

test.each([
  ['one task, spawned again', 'same_task', times(3, () => spawned(TASK))],
  ['one task, in tool calls alone', 'same_task', times(3, (i) => agentCall(TASK, i))],
  [
    'one task, with words of retrying',
    'same_task',
    [TASK, `Please ${TASK.toLowerCase()} again.`, `Attempt 3: ${TASK}`].map((task) => spawned(task)),
  ],
  ['two tasks in turn', 'same_task', times(4, () => [spawned(TASK), spawned('Check that finding')])],
  ['its own task, handed down again', 'handed_down', [child(2), spawned(`${TASK}.`)]],
  ['the same at an unknown depth', 'handed_down', [child(undefined), spawned(TASK)]],
  ['a child that would be too deep', 'depth', [child(3), spawned('Time the query')]],
  ['a session that is too deep', 'depth', [child(4)]],
  ['many children', 'fan_out', each(13)],
  ['many children without tasks', 'fan_out', times(13, () => spawned(undefined))],
])('notices %s', (_name, category, story) => {
  expect(play(story).assessments).toMatchObject([
    { observer_name: 'Delegation', severity: 'caution', observations: [{ category }] },
  ]);
});

test.each([
  ['a task each, reported both ways', each(12)],
  ['one retry, reported both ways', times(2, (i) => [spawned(TASK), agentCall(TASK, i)])],
  ['a vote', times(5, (i) => [spawned(TASK, { iteration: 1 }), agentCall(TASK, i, { iteration: 1 })])],
  ['a review after each change', times(6, (i) => [edit(word(i)), spawned('Review the diff')])],
  [
    'a review after each new task',
    times(6, (i) => [spawned(`Build ${word(i)}`), spawned('Review the diff')]),
  ],
  ['a few children for each request', times(5, (i) => [user(`Now do ${word(i)}`), ...each(4)])],
  ['a router and a manager that pass the task on', [child(1), spawned(TASK)]],
  ['a part of its task, three levels down', [child(2), spawned('Time the query')]],
  ['a list of things to do', times(20, (i) => call('create_task', { description: word(i) }, 'ok'))],
])('is quiet on %s', (_name, story) => {
  expect(play(story).told).toEqual([]);
});

test('a storm is told twice, goes on across a "continue", and leaves with a new request', () => {
  const story = [...each(10), user('continue'), ...times(40, (i) => spawned(`Angle ${i}`))];
  const { assessments } = play(story);
  expect(assessments.map(({ severity, summary }) => `${severity}: ${summary}`)).toEqual([
    'caution: 13 sub-agents have been started for one request.',
    'warning: 25 sub-agents have been started for one request.',
  ]);
  expect(play([...story, user('Write it up')]).context).toBe('');
});

test('settings move the limits', () => {
  const only = (settings) => ({ observers: [{ observer: delegation(settings) }] });
  expect(play(each(3), only({ max_children: 2, suggestions: false })).assessments).toMatchObject([
    { suggestions: [] },
  ]);
  expect(play([child(1), spawned('x')], only({ max_depth: 1 })).told).toEqual(['Delegation caution at 0']);
  expect(
    play(
      times(4, () => spawned(TASK)),
      only({ repeats: 5 }),
    ).told,
  ).toEqual([]);
});
