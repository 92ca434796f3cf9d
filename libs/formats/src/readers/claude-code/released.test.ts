import { deriveId } from '@trimtab/events';
import { expect, test } from 'vitest';
import { BEFORE_CHANGES } from '../../../test/claude-samples.ts';
import { read } from '../../../test/samples.ts';

// How the ids begin that release 0.1.0 gave each file's events, and the events that have other ids: those that it
// missed, and the end of a turn whose prompt it missed, which an import finds by its time and place.
test.each([
  [
    'session',
    'a05b2d60 eac272c3 83ee7806 26ab7b39 1d4103e1 0dd5a506 853d8a1f',
    ['llm_called', 'message', 'turn_ended'],
  ],
  ['gemini', 'e169b844 b03bc213 42667650 670f3ca5 84c95204', []],
])('%s, read again, keeps the ids that release 0.1.0 gave', async (name, released, missed) => {
  const isStored = (id) => released.includes(id.slice(0, 8));
  const findEvents = async (session_id, ids) =>
    ids.filter(
      (id) => id === deriveId(session_id, 'session_started', '') || (id !== 'start' && isStored(id)),
    );
  const { events } = await read(BEFORE_CHANGES[name], { target: { findEvents } });
  expect(events.filter(({ event_id }) => !isStored(event_id)).map(({ type }) => type)).toEqual(missed);
});
