import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { withHooks } from './edit-hooks.ts';

const hook = (command) => ({ type: 'command', command });
const OURS = { hooks: [hook("/usr/bin/node '/my apps/trimtab.js' hook codex")] };
const OLD = hook('trimtab hook codex --project old');
const THEIRS = hook('lint --fix');
const connect = (text) => withHooks(text, 'codex', { hooks: { Start: [OURS], Stop: [OURS] } });
const disconnect = (text) => withHooks(text, 'codex', { hooks: {} });

test.each([
  '{}\n',
  '{\n  "theme": "dark"\n}\n',
  '{\r\n\t"theme": "dark" // at night\r\n}\r\n',
  '{\n    // Mine\n    "hooks": {\n        "Stop": [\n            {\n                "command": "say done"\n            }\n        ] /* loud */\n    },\n    "z": 1,\n}',
])('%j is as it was after connecting and disconnecting', (text) => {
  const connected = connect(text);
  expect(parse(connected).hooks).toMatchObject({ Start: [OURS], Stop: expect.arrayContaining([OURS]) });
  expect(connect(connected)).toBe(connected);
  expect(disconnect(connected)).toBe(text);
});

test("an older hook of ours is replaced in its place, and other people's stay", () => {
  const others = [{ hooks: [hook('other hook codex')] }, { hooks: [hook('trimtab hook gemini')] }];
  const hooks = {
    Start: [{ hooks: [OLD] }, ...others, { hooks: [OLD] }],
    Stop: [{ matcher: 'a', hooks: [THEIRS, OLD] }],
    Gone: [{ hooks: [OLD] }],
    Empty: [],
  };
  expect(JSON.parse(connect(JSON.stringify({ hooks }))).hooks).toEqual({
    Start: [OURS, ...others],
    Stop: [{ matcher: 'a', hooks: [THEIRS] }, OURS],
    Empty: [],
  });
});

test("in any layout, every comment and every other person's hook survives", () => {
  const entries = fc.array(fc.constantFrom(OURS, { hooks: [THEIRS] }, { hooks: [OLD, THEIRS] }), {
    minLength: 1,
    maxLength: 3,
  });
  const gaps = fc.infiniteStream(
    fc.constantFrom('', '', '', ' ', '\n', '\r\n\t', ' // a, b\n', '/* a, b */'),
  );
  const count = (text, word) => text.split(word).length - 1;
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom('Start', 'Stop', 'Other'), entries), gaps, (hooks, gap) => {
      // Comments go between the entries of an event, and between events, but not inside our own entries.
      const list = (parts) =>
        gap.next().value + parts.map((part) => part + gap.next().value).join(`,${gap.next().value}`);
      const events = Object.entries(hooks).map(
        ([name, all]) => `"${name}": [${list(all.map((one) => JSON.stringify(one)))}]`,
      );
      const text = `{${list(['"a": 1', `"hooks": {${list(events)}}`])}}`;
      for (const [edited, ours] of [
        [connect(text), 2],
        [disconnect(text), 0],
        [disconnect(connect(text)), 0],
      ]) {
        const errors = [];
        const data = JSON.stringify(parse(edited, errors));
        expect([errors, count(edited, 'a, b'), count(data, 'lint'), count(data, 'trimtab')]).toEqual([
          [],
          count(text, 'a, b'),
          count(text, 'lint'),
          ours,
        ]);
      }
    }),
    { seed: 18, numRuns: 500 },
  );
});

test.each([
  ['{\n  "a": 1\n  "b": 2\n}', 'line 3 is not valid JSON: comma expected'],
  ['[]', 'it must hold a JSON object'],
  ['{"hooks": []}', '"hooks" must be an object'],
  ['{"hooks": {"Stop": {}}}', '"hooks.Stop" must be a list'],
  ['{"hooks": {}, "hooks": {}}', '"hooks" is there twice'],
])('%j is refused', (text, message) => expect(() => connect(text)).toThrow(message));
