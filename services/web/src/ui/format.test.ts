import { expect, test } from 'vitest';
import { ago, compact, cost, duration, headline } from './format.ts';

test.each([
  [null, 2, '–'],
  [0, 0, '$0.00'],
  [0.00001, 0, '<$0.0001'],
  [0.00421, 0, '$0.0042'],
  [0.0421, 0, '$0.042'],
  [1234.5, 1, '≥ $1,234.50'],
])('a cost of %j with %i unpriced calls is %s', (usd, unpriced, text) => {
  expect(cost(usd, unpriced)).toBe(text);
});

test('rounding carries into the next unit', () => {
  const spans = [999.6, 59_960, 3_599_600, 172_800_000, null];
  expect(spans.map(duration)).toEqual(['1.0s', '1m 0s', '1h 0m', '2d 0h', '–']);
  expect([999, 1234, 999_900].map(compact)).toEqual(['999', '1.23k', '1M']);
});

test('a time that is long past, or yet to come, is a date', () => {
  const now = Date.parse('2026-01-15T12:00:00');
  const times = ['2026-01-15T12:00:20', '2026-01-15T09:30:00', '2026-01-05T12:00:00', '2026-02-01T12:00:00'];
  expect(times.map((time) => ago(time, now))).toEqual(['just now', '2h ago', 'Jan 5, 2026', 'Feb 1, 2026']);
});

test.each([
  ['Refunds are a cent short \r\nSteps: ...', 'Refunds are a cent short'],
  ['Please solve the issue below:\nRefunds', 'Please solve the issue below:\nRefunds'],
  ['Hello\nRefunds are short', 'Hello\nRefunds are short'],
])('the headline of %j is %j', (task, line) => {
  expect(headline(task)).toBe(line);
});
