import { describeCall, specificError } from '@trimtab/observers';
import { composeLessons } from './compose.ts';
import { fittingLessons } from './condition.ts';
import { readFailure } from './failures.ts';

// Lessons from runs in memory, with no warehouse between.

export function toCall({ name, params, output = '', success = true }) {
  const call = describeCall({ name, params, output, success });
  return { ...call, output, error: call.failed ? specificError(output) : undefined };
}

/** A run is `{ session_id, task, calls }`, and may name the `lesson_id` that it was shown. Latest first. */
export const failuresOf = (runs) =>
  runs.flatMap(({ calls, lesson_id = '', ...run }) =>
    calls.slice(0, -1).flatMap((_, at) => {
      const failure = readFailure(calls, at);
      return failure ? { ...failure, ...run, lesson_id } : [];
    }),
  );

export const lessonsIn = (failures, options = {}) =>
  composeLessons(failures, {
    minTasks: 2,
    idOf: (tool, key) => `${tool} ${key}`,
    deleted: new Set(),
    ...options,
  });

export const lessonFor = (lessons, call) => (call.error ? fittingLessons(lessons, call)[0] : undefined);
