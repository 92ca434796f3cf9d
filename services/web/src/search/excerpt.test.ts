import { expect, test } from 'vitest';
import { excerpt } from './excerpt.ts';

const shown = (text, query, length = 100) =>
  excerpt(text, query, length)
    .map(({ text, matched }) => (matched ? `[${text}]` : text))
    .join('');

test.each([
  ['A cat in\n a catalogue', 'CAT', 'A [cat] in a catalogue'],
  ['see test_login.py', 'login.py', 'see test_[login].[py]'],
  ['ログインに失敗した', '失敗', 'ログインに[失敗]した'],
  ['a (b) .*', '(.*\\', 'a (b) .*'],
])('in %j the query %j marks %j', (text, query, marked) => {
  expect(shown(text, query)).toBe(marked);
});

test('the excerpt is where most of the words are', () => {
  const filler = 'x '.repeat(200);
  expect(shown(`token ${filler}token expired ${filler}`, 'expired token')).toMatch(
    /^…[x ]+\[token\] \[expired\][x ]+…$/,
  );
});
