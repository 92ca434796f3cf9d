import { test } from 'vitest';
import { expectLinear, expectLinearInText, repeated } from '../../events/test/work.ts';
import { errorPattern } from './errors.ts';
import { formatExample } from './examples.ts';
import { turnContent } from './keywords/contents.ts';
import { termCountsOf } from './keywords/postings.ts';
import { queryTerms } from './keywords/terms.ts';

const MARKS = ['\u0301', '\u0323', '\uff9e', '\u0f73', '\u{1d165}'];
const WORDS = [
  'a',
  'Σ',
  'б',
  '日',
  'ﷺ',
  '😀',
  '_',
  '.',
  ' ',
  '\\',
  '\\u00e9',
  '1',
  '\u001b[',
  '\u001b]8;',
  ...MARKS,
];

test.each([
  ['indexing', (content) => termCountsOf(turnContent({ kind: 'tool_call', content, tool_name: content }))],
  ['reading a query', queryTerms],
  ['showing an example', (content) => formatExample({ prompt_record: { content }, continuation: [] })],
])('%s takes linear work', (_name, action) => {
  expectLinearInText(WORDS, action, { size: 500 });
});

test.each(MARKS)('a run of the mark %j after accents takes linear work', (mark) => {
  expectLinear((size) => `a${repeated('\u0301', size)}${repeated(mark, size)}`, queryTerms, 500);
});

const ERRORS = [
  "'a ",
  '"',
  '`',
  ' ',
  '/',
  ':',
  'a',
  'a-',
  '0x',
  '1',
  '.',
  'error',
  '\n',
  '{"',
  'code": ',
  'E ',
  '404 ',
];

// Only the first 1,000 characters of a line are read, so both sides of that limit are tried.
test.each([240, 1500])('finding the error in %i characters and more takes linear work', (size) => {
  expectLinearInText(ERRORS, errorPattern, { size, runs: 40 });
  for (const unit of ERRORS) expectLinear((length) => `error ${repeated(unit, length)}`, errorPattern, size);
});
