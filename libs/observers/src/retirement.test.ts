import { expect, test } from 'vitest';
import { createFold } from './fold.ts';
import { restore, retiredSnapshot, snapshot } from './snapshot.ts';
import { sessionStatus } from './status.ts';
import { at, bashFailed, edit, modelCall, play, spaced, started, times, toEvents, user } from './stories.ts';

const ref = { project: 'default', session_id: 's1' };
const ENDED = { type: 'session_ended' };
const failure = bashFailed('make', 'make: no rule to make target all');
const later = (seconds, story) => story.map((event) => ({ ...event, timestamp: at(seconds) }));

test('a session that goes on within an hour of its end has its recent calls, and a later one has not', () => {
  const first = spaced(1, [failure, failure, ENDED]);
  const callsKnown = (seconds, event) =>
    play([...first, ...later(seconds, [event])]).state.window.calls.length;
  expect(callsKnown(3601, failure)).toBe(3);
  expect(callsKnown(3602, failure)).toBe(1);
  expect(callsKnown(3602, { type: 'verdict_given', outcome: 'failure' })).toBe(2);
});

test('a session that the store has retired goes on as one that it has not', () => {
  const counter = { name: 'Counter', remember: ({ memory = 0 }) => memory + 1, observe: () => undefined };
  const opening = started({
    agent_id: 'coder',
    labels: { team: 'a' },
    scope: ['src/'],
    budget: { max_tool_calls: 9 },
  });
  const first = spaced(1, [
    opening,
    modelCall({ prompt_tokens: 7, cost_usd: 0.1 }),
    ...times(4, () => failure),
    ENDED,
  ]);
  const resumed = later(90_000, [user('Go on'), ...times(5, (n) => edit(`infra/${n}.tf`))]);
  for (const options of [{}, { observers: [{ observer: counter }] }]) {
    const fold = createFold(options);
    const { state: ended, assessments: before } = play(first, options);
    let state = restore(retiredSnapshot(fold.retire(ended)), ref);
    expect(sessionStatus(state)).toEqual({ ...sessionStatus(ended), severity: null, assessments: [] });
    const made = [];
    for (const event of toEvents([...first, ...resumed]).slice(first.length)) {
      const step = fold.step(state, event);
      state = step.state;
      made.push(...step.assessments);
    }
    const whole = play([...first, ...resumed], options);
    expect([...before, ...made]).toEqual(whole.assessments);
    expect(restore(snapshot(state))).toEqual(restore(snapshot(whole.state)));
    expect(state).toMatchObject({ agent_id: 'coder', labels: { team: 'a' }, call_index: 9 });
    if (options.observers) expect(state.observers[0].memory).toBe(first.length + resumed.length);
    else
      expect(made.map(({ observer_name }) => observer_name)).toEqual(
        expect.arrayContaining(['Drift', 'Resources']),
      );
  }
});

test("a plain session's retired snapshot is under 60 bytes, and is read only with its session's ids", () => {
  const { state } = play(
    spaced(1, [started({ agent_id: 'coder', task: 'Build it' }), ...times(9, () => failure), ENDED]),
  );
  const bytes = retiredSnapshot(createFold().retire(state));
  expect(bytes.length).toBeLessThan(60);
  expect(restore(bytes, ref)).toMatchObject({ ...ref, ended: true, event_count: 11 });
  expect(() => restore(bytes)).toThrow('has format version 2');
});
