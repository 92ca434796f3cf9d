import { expect, test } from 'vitest';
import { docOf, hashTerm } from './slots.ts';
import { queryTerms, termsOf } from './terms.ts';

test.each([
  ['Fix the LOGIN test, now!', ['fix', 'the', 'login', 'test', 'now']],
  ['src/auth_v2.py:14', ['src', 'auth', 'v2', 'py', '14']],
  ['Café İstanbul ＡＢＣ', ['cafe', 'istanbul', 'abc']],
  ['Ошибка ΟΔΌΣ', ['ошибка', 'οδοσ']],
  ['हिन्दी भाषा', ['हिन्दी', 'भाषा']],
  ['登录失败ok', ['登', '录', '登录', '失', '录失', '败', '失败', 'ok']],
  ['done ✅\0\ud83d', ['done', '✅']],
  ['"*() -- ^', []],
])('%j has the words %j', (text, words) => {
  expect(termsOf(text).words).toEqual(words);
});

test('a query without spaces also looks for its parts side by side, and for a tool', () => {
  expect(queryTerms('get_user.py')).toEqual(['get user', 'user py', ' get_user.py', 'get', 'user', 'py']);
  expect(queryTerms('get_user or get')).toEqual(['get', 'user', 'or']);
  expect(queryTerms('  ')).toEqual([]);
});

test('the hashes that an index stores stay as they are', () => {
  expect([hashTerm('login', 'turns'), hashTerm('login', 'summaries'), docOf('s1')]).toEqual([
    213360723176209, 213360844351683, 2545347393768928,
  ]);
});

test('similar terms do not collide', () => {
  const hashes = Array.from({ length: 200_000 }, (_, at) => hashTerm(at.toString(36), 'turns'));
  expect(new Set(hashes).size).toBe(200_000);
});
