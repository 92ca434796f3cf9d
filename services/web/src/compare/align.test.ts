import { expect, test } from 'vitest';
import { align, callsOf } from './align.ts';
import { paramsText, piecesOf } from './changes.ts';
import { findingOf } from './finding.ts';

/** Each call is its params' digest, or its fields. */
const run = (calls) =>
  callsOf(
    calls.map((call, at) => ({
      type: 'tool_invoked',
      name: 'bash',
      event_index: at + 1,
      call_index: at + 1,
      ...(typeof call === 'object' ? call : { params_digest: String(call) }),
    })),
  );
const found = (a, b) => findingOf(align(run(a), run(b)));
const upTo = (length, of = (at) => at) => Array.from({ length }, (_, at) => of(at));

test.each([
  [[1, 2], [1, 2], 'Both made the same calls, with the same results.'],
  [[1, 2], [1, 2, 3], 'They part after call 2. They have 2 calls in common.'],
  [[1], [], 'They differ from the start. They have 0 calls in common.'],
  [[1, { name: 'ls' }], [1, { name: 'cat' }], 'They part after call 1. They have 1 call in common.'],
  [
    [1, { output_digest: 'x' }],
    [1, {}],
    'Both made the same calls, 1 with a different result. The first is call 2.',
  ],
  [
    [1, { success: false }],
    [1, {}],
    'They part at call 2, which failed in A and passed in B. They have 2 calls in common, 1 with a different result.',
  ],
  [
    [{ content_hidden: true }],
    [{ content_hidden: true }],
    'No difference is to be seen. 1 call cannot be compared, since the sender hid the content.',
  ],
])('%j against %j: %s', (a, b, finding) => {
  expect(found(a, b)).toBe(finding);
});

test("a result without params is compared by its request's", () => {
  const issued = (params_digest) => [{ type: 'tool_requested', params_digest }, {}];
  expect(found(issued('x'), issued('y'))).toMatch(/^They differ from the start/);
  expect(found(issued('x'), ['x'])).toMatch(/^Both made the same calls, with/);
});

test('long runs are lined up to their ends, past a detour that is longer than a window', () => {
  const a = upTo(5000);
  const b = [...a.slice(0, 4000), ...upTo(2000, (at) => `detour ${at}`), ...a.slice(4000)];
  expect(found(a, b)).toBe('They part after call 4,000. They have 5,000 calls in common.');
});

test.each([
  [upTo(700), upTo(700).reverse()],
  [upTo(1300, (at) => at % 2), upTo(700, (at) => at % 3)],
  [[1], [...upTo(1400, () => 2), 1, 2]],
])('every call of both runs has one step, in order (%#)', (a, b) => {
  const steps = align(run(a), run(b));
  const indexes = (side) => steps.flatMap((step) => step[side]?.event.call_index ?? []);
  expect([indexes('a'), indexes('b')]).toEqual([a, b].map((calls) => calls.map((_, at) => at + 1)));
  const matched = steps.filter(({ likeness }) => likeness === 'same');
  expect(matched.filter((step) => step.a.event.params_digest !== step.b.event.params_digest)).toEqual([]);
  expect(matched.length).toBeGreaterThan(0);
});

const shown = (pieces) =>
  pieces
    .map(({ text, kind }) => ({ plain: text, changed: `[${text}]`, skipped: `<${text}>` })[kind])
    .join('');

test('a change far into a long text is shown with what is around it', () => {
  const start = 'x '.repeat(500);
  expect(piecesOf(`${start}return 1;`, `${start}return 2;`).map(shown)).toEqual(
    [1, 2].map((value) => `<847 characters alike>${start.slice(-153)}return [${value}];`),
  );
});

test('params are shown with their keys in order at every depth, and a number is not its text', () => {
  expect(paramsText({ b: { y: 1, x: 2 }, a: '1', c: 'one\ntwo' })).toBe(
    'a: "1"\nb: {\n  "x": 2,\n  "y": 1\n}\nc:\none\ntwo',
  );
});
