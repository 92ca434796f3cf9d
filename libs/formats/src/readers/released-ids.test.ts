import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as chatSamples from '../../test/chat-samples.ts';
import { read, SAMPLES } from '../../test/samples.ts';
import { RELEASED_PLACES } from '../released-places.ts';

// By sample and session, how the ids of messages, reasoning, calls and ends begin that release 0.1.0 gave.
const RELEASED = JSON.parse(readFileSync(new URL('../../test/released-ids.json', import.meta.url), 'utf8'));
const TYPES = ['message', 'reasoned', 'llm_called', 'tool_invoked', 'session_ended'];

/** What that release missed. Everything else must have the id that it had. */
const MISSED = {
  anthropic: ['tool_invoked'],
  anthropicLog: ['message', 'llm_called', 'message', 'llm_called'],
  clineNative: ['llm_called', 'tool_invoked', 'tool_invoked', 'message'],
  clineXml: ['reasoned', 'tool_invoked', 'tool_invoked', 'tool_invoked', 'session_ended'],
  openHandsByAction: ['tool_invoked'],
  responses: ['reasoned', ...Array(5).fill('tool_invoked')],
};

test.for(Object.keys(RELEASED))('%s, read again, adds only what release 0.1.0 missed', async (name) => {
  const { events } = await read({ ...SAMPLES, ...chatSamples }[name]);
  const places = events
    .filter(({ type }) => TYPES.includes(type))
    .map((event) => ({ ...event, ...RELEASED_PLACES.get(event) }));
  expect(Object.keys(RELEASED[name])).toEqual(
    expect.arrayContaining(places.map((place) => place.session_id)),
  );
  const added = places.filter(
    ({ session_id, event_id }) => !RELEASED[name][session_id].includes(event_id.slice(0, 8)),
  );
  expect(added.map(({ type }) => type)).toEqual(MISSED[name] ?? []);
});
