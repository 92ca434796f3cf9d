import { expect, test } from 'vitest';
import { expectLinearInText } from '../../../events/test/work.ts';
import { describeCall } from './call-text.ts';
import { specificError } from './error-line.ts';

const traceback = (last) =>
  `Traceback (most recent call last):\n  File "a.py", line 2\n    raise error\n${last}\n`;

test.each([
  ['/usr/bin/python3: No module named pytest\n', 'No module named pytest'],
  ['bash: line 1: jq: command not found', 'jq: command not found'],
  [traceback("ModuleNotFoundError: No module named 'yaml'"), "ModuleNotFoundError: No module named 'yaml'"],
  [
    'a.py:1: in x\nE   ImportError: libGL.so.1 is missing\n=== 1 error in 0.1s ===',
    'ImportError: libGL.so.1 is missing',
  ],
  [
    'npm error code ERESOLVE\nnpm error peer react@17\nnpm error A complete log is in /tmp/x.log',
    'npm error code ERESOLVE',
  ],
  ['\u001b[31mfatal: not a git repository\u001b[0m', 'fatal: not a git repository'],
  ['数据库没有启动', '数据库没有启动'],
  [`${'noise\n'.repeat(2000)}psql: connection refused`, 'psql: connection refused'],
])('%j is the error %j', (output, line) => {
  expect(specificError(output)).toBe(line);
});

test.each([
  '',
  'Error',
  'Something went wrong',
  'Exit code 1',
  'Command failed with exit code 2',
  traceback('AssertionError'),
  traceback('AssertionError: assert 401 == 200'),
  traceback('SyntaxError: invalid syntax'),
  traceback('KeyError'),
  'FAILED tests/a.py::test_a\n1 failed in 0.3s',
  'You have an error in your SQL syntax',
])('%j is too general', (output) => {
  expect(specificError(output)).toBeUndefined();
});

test('reading an error and its call takes linear work', () => {
  const pieces = ['Error', 'a.', 'A', '/', 'sh: ', '\n', ' ', '1', '\u001b[', '"', '&&', 'exit '];
  const read = (text) => [
    specificError(text),
    describeCall({ name: 'bash', params: text, output: text, success: false }),
  ];
  expectLinearInText(pieces, read, { size: 5000, runs: 12 });
});
