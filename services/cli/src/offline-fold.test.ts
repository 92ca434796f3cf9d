import { parseEvent } from '@trimtab/events';
import { createFold } from '@trimtab/observers';
import { expect, test } from 'vitest';
import { createOfflineFold } from './offline-fold.ts';

test('sessions that wait on disk fold as those in memory do, and still know their repeats', () => {
  const events = ['1', '2', '1', '2', '3'].flatMap((event_id) =>
    ['a', 'b', 'c'].map((session_id) =>
      parseEvent(
        { type: 'tool_invoked', session_id, event_id, name: 'read', params: 'x', output: 'the same page' },
        {},
      ),
    ),
  );
  const [roomy, cramped] = [createOfflineFold(createFold()), createOfflineFold(createFold(), 2)];
  const expected = events.flatMap(roomy.step);
  expect(expected.map(({ session_id, call_index }) => `${session_id}#${call_index}`)).toEqual([
    'a#3',
    'b#3',
    'c#3',
  ]);
  expect(events.flatMap(cramped.step)).toEqual(expected);
  expect(cramped.sessionCount()).toBe(3);
});
