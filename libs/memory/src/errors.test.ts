import { withoutNumbers } from '@trimtab/observers';
import { expect, test } from 'vitest';
import { ERRORS } from './errors.fixture.ts';
import { errorPattern } from './errors.ts';

test.each(ERRORS)('%j is counted as %j', (output, pattern) => {
  expect(errorPattern(output)).toBe(pattern);
});

test('a pattern that a trajectory has stored is its own pattern', () => {
  const patterns = ERRORS.map(([, pattern]) => pattern);
  expect(patterns.map(errorPattern)).toEqual(patterns);
});

test('for a lesson, another status is another error, and another record is not', () => {
  const lines = ['HTTP 404 for order 7', 'HTTP 404 for order 512', 'HTTP 500 for order 7'];
  expect(lines.map(withoutNumbers)).toEqual([
    'HTTP 404 for order ',
    'HTTP 404 for order ',
    'HTTP 500 for order ',
  ]);
});
