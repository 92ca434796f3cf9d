import { expect, test } from 'vitest';
import { toCsv } from './render.ts';

const csvOf = (type, value, options) =>
  toCsv({ columns: [{ name: 'a', type }], rows: [[value]] }, options).slice('a\n'.length);

test.each([
  ['=HYPERLINK("http://example.com","x")', `"'=HYPERLINK(""http://example.com"",""x"")"`],
  ['+1+1', "'+1+1"],
  ['-1', "'-1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['＝1', "'＝1"],
  ['  =1', "'  =1"],
  ['\tx', "'\tx"],
  ['a;=1', "a;'=1"],
  ['a\n=1', `"a\n'=1"`],
  ['a = b; c - d', 'a = b; c - d'],
])('the text %j stays text in a spreadsheet', (text, field) => {
  expect(csvOf('LowCardinality(String)', text)).toBe(field);
  expect(csvOf('String', text, { raw: true })).toBe(field.replace("'", ''));
});

test("numbers stay numbers, and a column's name is text too", () => {
  expect([csvOf('Nullable(Int64)', '-9007199254740993'), csvOf('Dynamic', -1.5)]).toEqual([
    '-9007199254740993',
    '-1.5',
  ]);
  expect(toCsv({ columns: [{ name: '=1', type: 'UInt8' }], rows: [[null]] })).toBe("'=1\n");
});
