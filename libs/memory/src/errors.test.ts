import { expect, test } from 'vitest';
import { errorPattern } from './errors.ts';

test.each([
  ['cat: /tmp/a1.txt: No such file or directory', 'cat: <path>: No such file or directory'],
  ["Traceback (most recent call last):\n  raise_error()\nKeyError: 'user_7'", "KeyError: '…'"],
  ["Table 'shop.orders' doesn't exist", "Table '…' doesn't exist"],
  ['running 12 tests\n3 failed in 0.52s', '<n> failed in <n>s'],
  ['Error: job 3f2a9c1e-77aa timed out', 'Error: job <n> timed out'],
  ['\n---\n', '(no output)'],
])('%j is counted as %j', (output, pattern) => {
  expect(errorPattern(output)).toBe(pattern);
});
