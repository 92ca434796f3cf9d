import { eventToJson, LIMITS, parseEvent, parseStoredEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { expect, test } from 'vitest';
import { createMask } from './create-mask.ts';
import { maskEvent, maskJson } from './index.ts';

const NAME = 'n'.repeat(32);
const mask = createMask({ patterns: { [NAME]: 'Q|know' } });
const parse = (json) => parseEvent({ session_id: 's', ...json }, { eventId: () => 'e' });
const codec = createEventCodec({ register: async () => 1 });
/** Grows about twentyfold when it is masked. */
const secrets = (length) => 'Q '.repeat(length / 2);
const call = (fields) => ({ type: 'tool_invoked', name: 'bash', ...fields });
const keys = (count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}`, value]));

const GROWING = [
  ['a name', call({ name: secrets(1000) })],
  ['labels', { type: 'session_started', labels: { [secrets(60)]: secrets(200), user: 'Q' } }],
  ['a text', call({ output: secrets(13_000) })],
  ['params', call({ params: { a: secrets(13_000) } })],
  ['one attribute', call({ attributes: { a: `${secrets(5000)}${'"'.repeat(100_000)}` } })],
  ['nested attributes', call({ attributes: keys(3, { inner: [secrets(5000)] }) })],
  ['many attributes', call({ attributes: keys(6000, 'Q') })],
  ["an attribute's key", call({ attributes: { [secrets(13_000)]: 1 } })],
  ['a reply', { type: 'feedback_replied', reply: 'acknowledge', reason: 'Q' }],
];

test.each(GROWING)('an event is still valid when masking changes %s', (_name, json) => {
  const masked = maskEvent(parse(json), mask);
  expect(JSON.stringify(masked)).not.toContain('Q');
  expect(parse(eventToJson(masked))).toEqual(masked);
});

test.each(GROWING)('a stored row in which masking changed %s reads as it is masked today', (_name, json) => {
  const stored = maskJson(eventToJson(parse(json)), mask);
  expect(parseStoredEvent(stored)).toEqual(maskEvent(parse(json), mask));
});

test('a list that grows still fits in one record', async () => {
  const scope = Array(LIMITS.listLength).fill(`${'日'.repeat(318)} password=a1`);
  const event = parse({ type: 'scope_updated', scope });
  await codec.encode([event]);
  await expect(codec.encode([maskEvent(event, createMask())])).resolves.toHaveLength(1);
});

test('only the long attribute is cut, and an event without secrets is left as it is', () => {
  const attributes = { user: { id: 7 }, log: secrets(13_000), last: true };
  expect(maskEvent(parse(call({ attributes })), mask).attributes).toEqual({
    user: { id: 7 },
    log: expect.stringMatching(/^\[masked n+\] .*\n\[\.\.\. \d+ characters cut \.\.\.\]\n.*\] $/),
    last: true,
  });
  const plain = parse(call({ attributes: { a: 'b' } }));
  expect(maskEvent(plain, mask)).toBe(plain);
});
