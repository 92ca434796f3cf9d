import { describe, expect, test } from 'vitest';
import { cutText, eventToJson, formatTime, LIMITS, parseEvent, parseTime } from './index.ts';

const filling = { eventId: () => 'filled', timestamp: 1_000_000 };
const call = { type: 'tool_invoked', session_id: 's', name: 'bash' };
const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));

describe('parseEvent', () => {
  test('fills in what was left out', () => {
    expect(parseEvent(call, filling)).toStrictEqual({
      ...call,
      project: 'default',
      event_id: 'filled',
      timestamp: 1_000_000,
      output: '',
      success: true,
    });
  });

  test('takes null and an empty id as left out', () => {
    const nulls = { ...call, event_id: '', timestamp: null, success: null, project: null, params: null };
    expect(parseEvent(nulls, filling)).toStrictEqual(parseEvent(call, filling));
  });

  test('makes up no time for an untimed event, and says so in its JSON', () => {
    const json = eventToJson(parseEvent(call, { eventId: () => 'e' }));
    expect(json).toStrictEqual({ ...call, event_id: 'e', untimed: true, output: '', success: true });
    expect(parseEvent(json, filling).timestamp).toBeUndefined();
  });

  test('keeps unknown fields in attributes, __proto__ as plain data', () => {
    const json = JSON.parse(
      '{"type":"message","session_id":"s","role":"user","mood":1,"__proto__":{"a":1},"attributes":{"k":2}}',
    );
    expect(JSON.stringify(parseEvent(json, filling).attributes)).toBe('{"mood":1,"__proto__":{"a":1},"k":2}');
    expect({}.a).toBeUndefined();
  });

  test('takes an object as output, as its JSON text', () => {
    expect(parseEvent({ ...call, output: { rows: [1] } }, filling).output).toBe('{"rows":[1]}');
  });

  test('cuts a long output in the middle and keeps the event', () => {
    const { output } = parseEvent({ ...call, output: `head${'x'.repeat(1e6)}tail` }, filling);
    expect(output.length).toBeLessThanOrEqual(LIMITS.textLength);
    expect(output).toMatch(/^headx+\n\[\.\.\. \d+ characters cut \.\.\.\]\nx+tail$/);
  });

  test.each([
    [[], 'an event must be a JSON object'],
    [{ session_id: 's' }, 'type is required'],
    [{ ...call, type: 'constructor' }, 'type "constructor" is not known'],
    [{ ...call, session_id: '' }, 'session_id is required'],
    [{ ...call, session_id: 7 }, 'session_id must be a string, not 7'],
    [{ ...call, session_id: 'x'.repeat(257) }, 'session_id is 257 characters long; the limit is 256'],
    [{ ...call, name: undefined }, 'name is required'],
    [{ ...call, success: 'no' }, 'success must be true or false, not "no"'],
    [{ ...call, iteration: 1.5 }, 'iteration must be a whole number'],
    [{ ...call, duration_ms: -1 }, 'duration_ms must be a number from 0'],
    [{ ...call, timestamp: '0001-01-01T00:00:00Z' }, 'timestamp must be an ISO 8601 time'],
    [{ ...call, params: nested(65) }, 'params is nested deeper than 64 levels'],
    [{ ...call, attributes: [] }, 'attributes must be an object, not a list'],
    [
      { type: 'session_started', session_id: 's', budget: { max_tokens: -5 } },
      'budget.max_tokens must be a whole number',
    ],
    [{ type: 'session_started', session_id: 's', budget: { maxTokens: 5 } }, 'budget.maxTokens is not known'],
    [{ type: 'scope_updated', session_id: 's', scope: ['a', 1] }, 'scope[1] must be a string'],
    [{ type: 'feedback_replied', session_id: 's', reply: 'ok' }, 'reply must be acknowledge or dismiss'],
  ])('refuses bad event %#, naming the cause', (json, message) => {
    expect(() => parseEvent(json, filling)).toThrow(message);
  });
});

describe('times', () => {
  test.each([
    ['2026-01-05T10:00:00.123456Z', '2026-01-05T10:00:00.123456Z'],
    ['2026-01-05T10:00:00.123456789Z', '2026-01-05T10:00:00.123456Z'],
    ['2026-01-05 10:00:00', '2026-01-05T10:00:00.000Z'],
    ['2026-01-05T15:30:00+0530', '2026-01-05T10:00:00.000Z'],
    ['2026-01-05T02:00-08', '2026-01-05T10:00:00.000Z'],
    [1767607200.000001, '2026-01-05T10:00:00.000001Z'],
    [1767607200500, '2026-01-05T10:00:00.500Z'],
    ['1767607200', '2026-01-05T10:00:00.000Z'],
    [1767607200e9, '2026-01-05T10:00:00.000Z'],
  ])('%s is %s', (value, expected) => {
    expect(formatTime(parseTime(value))).toBe(expected);
  });

  test.each(['2026-02-30T00:00:00Z', '2026-13-01', '01/02/2026', '9999-01-01', -1, true, ''])(
    '%s is no time',
    (value) => {
      expect(parseTime(value)).toBeUndefined();
    },
  );
});

test('cutText never leaves half a surrogate pair', () => {
  for (const length of [60, 61, 62, 63]) expect(cutText('😀'.repeat(100), length).isWellFormed()).toBe(true);
});

describe('labels', () => {
  const labelsOf = (labels) =>
    parseEvent({ type: 'session_started', session_id: 's', labels }, filling).labels;
  const pairs = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}`, 'v']));

  test('are text, of at most 256 characters', () => {
    expect(labelsOf({ user: 'u1', version: 2.1, canary: true, team: null })).toStrictEqual({
      user: 'u1',
      version: '2.1',
      canary: 'true',
    });
    expect(labelsOf({ note: 'x'.repeat(999) }).note).toMatch(/^x{100,128}\n.*cut.*\nx{100,128}$/);
    expect(labelsOf(pairs(32))).toEqual(pairs(32));
  });

  test.each([
    [pairs(33), 'labels has 33 pairs; the limit is 32'],
    [{ ['n'.repeat(65)]: 'v' }, 'labels must have names of 1 to 64 characters'],
    [{ user: { id: 1 } }, 'labels.user must be a string, not an object'],
    [['a'], 'labels must be an object, not a list'],
  ])('are refused with the cause: %#', (labels, message) => {
    expect(() => labelsOf(labels)).toThrow(message);
  });
});
