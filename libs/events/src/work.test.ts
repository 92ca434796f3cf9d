import { expect, test } from 'vitest';
import { expectLinear, expectLinearInText, repeated } from '../test/work.ts';
import { cutText, fitToLimits, JsonBudget, parseEvent, parseTime } from './index.ts';

test.each([
  ['a search that backtracks', (text) => /\w+@/.test(text)],
  ['a search from each position', (text) => [...text].map((_, at) => text.indexOf('@', at))],
  ['a list that is copied for each item', (text) => [...text].reduce((list, item) => list.concat(item), [])],
  ['a loop in a loop', (text) => [...text].map(() => [...text].map(() => cutText(text, 1e6)))],
  ['normalising', (text) => text.replaceAll('a', '\u0301').normalize()],
])('the count shows up %s', (_name, action) => {
  expect(() => expectLinear((length) => repeated('a', length), action, 100)).toThrow(/growth of the work/);
});

test('reading a time takes linear work', () => {
  expectLinearInText(['2026-01-05', 'T10:00:00', '.', '1', ' ', 'Z', '+01'], parseTime);
});

test('counting JSON takes linear work', () => {
  const limits = { containers: 1e9, values: 1e9 };
  expectLinearInText(['"', '\\', '{', '[', ',', ' ', 'a'], (text) =>
    new JsonBudget(limits).spendOnStrings([text]),
  );
});

test('checking an event, and cutting it to its limits, take work linear in its keys', () => {
  const make = (count) => ({
    type: 'iteration_started',
    session_id: 's',
    attributes: Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}`, 'v'.repeat(300)])),
  });
  expectLinear(make, (json) => parseEvent(fitToLimits(json), { eventId: () => 'e' }), 1000);
});
