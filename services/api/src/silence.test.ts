import { parseEvent } from '@trimtab/events';
import { createFold } from '@trimtab/observers';
import { expect, test } from 'vitest';
import { decide } from './silence.ts';

const START_MS = Date.UTC(2026, 0, 5);
const minutes = (count) => START_MS + count * 60_000;
const fold = createFold();
const ref = { project: 'default', session_id: 's' };
const TIMER = { ref, dueMs: minutes(10) };

function stateAfter(...events) {
  return [{ type: 'session_started', task: 'Fix it' }, ...events]
    .map((json, at) => parseEvent({ ...ref, timestamp: START_MS, ...json }, { eventId: () => `e${at}` }))
    .reduce((state, event) => fold.step(state, event).state, fold.initial(ref));
}

test("a notice has the session's own clock, and one id for each silence", () => {
  const skewed = stateAfter({ type: 'tool_invoked', name: 'a', timestamp: START_MS + 5000 });
  expect(decide(fold, skewed, TIMER, { nowMs: minutes(11), listeningSinceMs: 0 }).notice).toMatchObject({
    event_id: 'trimtab:silence:2',
    silent_seconds: 660,
    timestamp: (minutes(11) + 5000) * 1000,
  });
});

test("the time begins again after Trimtab's own downtime, and after events that came late", () => {
  expect(decide(fold, stateAfter(), TIMER, { nowMs: minutes(30), listeningSinceMs: minutes(29) })).toEqual({
    nextMs: minutes(39),
  });
  const late = stateAfter({ type: 'tool_invoked', name: 'a', timestamp: minutes(6) });
  expect(decide(fold, late, TIMER, { nowMs: minutes(10), listeningSinceMs: 0 })).toEqual({
    nextMs: minutes(16),
  });
});

test('nothing follows for a session that now waits for its user, or is erased', () => {
  for (const state of [stateAfter({ type: 'turn_ended' }), undefined])
    expect(decide(fold, state, TIMER, { nowMs: minutes(11), listeningSinceMs: 0 })).toEqual({});
});
