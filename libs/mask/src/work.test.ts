import { test } from 'vitest';
import { expectLinear, expectLinearInText, repeated } from '../../events/test/work.ts';
import { createMask } from './create-mask.ts';
import { maskJson } from './index.ts';

const mask = createMask({ emails: true, cards: true });
const items = (count, item) => Array(Math.ceil(count)).fill(item);
const PUNCTUATION = ['"', "'", '\\', '\\"', '\n', ' ', ',', ':', '=', '[', ']', '{', '}', 'a', '1', '.', '-'];

test.each([
  ['names', ['password', 'token', 'cookie', 'authorization', 'Basic ', '--api-key ', 'value', '<', '>', '&']],
  [
    'JSON',
    ['"password":', '{"name":"DB_PASSWORD",', '"value":', '"x",', '["', '\\u0041', '\\u005c', '1234,'],
  ],
  ['shapes', ['sk-', 'eyJ', 'AKIA', '://', '@', 'Bearer ', '-----BEGIN PRIVATE KEY-----', '4242', 'a.bc']],
  ['commands', ['curl ', '-u ', 'mysql ', '-p', 'slack.com/services/', '[masked credential]']],
])('masking text made of %s takes linear work', (_name, pieces) => {
  expectLinearInText([...pieces, ...pieces, ...PUNCTUATION], mask, { runs: 15 });
});

test.each([
  ['a long key over a long list', (size) => ({ [`${repeated('a', size)}token`]: items(size / 3, '') })],
  ['a long label', (size) => ({ value: items(size / 4, 'x'), name: `${repeated('a', size)}_password` })],
  ['a long flag', (size) => [`--${repeated('a', size)}-password`, items(size / 4, 'x')]],
  ['a list of secrets', (size) => ({ password: items(size / 4, 'x') })],
  [
    'keys that become one marker',
    (size) => Object.fromEntries(items(size / 20).map((_, at) => [`password=a${at}`, 1])),
  ],
])('masking %s takes linear work', (_name, make) => {
  expectLinear(make, (value) => maskJson(value, mask), 1000);
});

test.each([
  ['lists', (size) => `{"password":${repeated('["x",', size)}`],
  ['objects', (size) => `{"password":${repeated('{"value":', size)}"x"`],
])('masking deeply nested %s takes linear work', (_name, make) => {
  expectLinear(make, mask, 1000);
});

test('masking strings within strings takes work linear in the text, however deep they go', () => {
  // This way of escaping adds five characters at each level, where the usual way doubles them.
  const nest = (text) => `"${text.replaceAll('\\', '\\u005c').replaceAll('"', '\\u0022')}"`;
  const make = (size) => items(Math.sqrt(size / 5)).reduce(nest, 'a');
  expectLinear(make, mask, 1000);
});
