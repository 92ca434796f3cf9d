import { expect, test } from 'vitest';
import { orSkip } from '../rig/index.ts';
import { runFaults } from './cluster/run.ts';

const SHORT_RUN = [
  'kill -9 an observer',
  'kill -9 ClickHouse',
  'kill -9 the notifier',
  'move every leader',
  'restart Redis from an old snapshot',
  'pause a sink',
  'wipe Redis',
  'kill -9 every broker',
];

test('a cluster under load loses nothing and counts nothing twice through faults', {
  timeout: 600_000,
}, async (context) => {
  const { assessments, deliveries, sentTwice, wrong } = await orSkip(context, runFaults(SHORT_RUN, 1));
  expect(wrong).toEqual({
    eventsLost: 0,
    eventsCountedTwice: 0,
    assessmentsMissing: 0,
    assessmentsUnexpected: 0,
    deliveriesMissing: 0,
    deliveriesUnexpected: 0,
    deadLetters: 0,
    badAnswers: 0,
  });
  expect(Math.min(assessments, deliveries.alarms, sentTwice)).toBeGreaterThan(0);
});
