import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonBudget } from './json-budget.ts';

/** An empty list or object counts as one value. */
function countsOf(value) {
  if (typeof value !== 'object' || value === null) return { containers: 0, values: 0 };
  const parts = Object.values(value).map(countsOf);
  const sum = (name) => parts.reduce((total, part) => total + part[name], 0);
  return { containers: 1 + sum('containers'), values: Math.max(1, parts.length) + sum('values') };
}

test('the count is exact, wherever the text is split and whatever its strings hold', () => {
  const stringUnit = fc.constantFrom('"', '\\', '{', '[', ',', ']', 'a');
  const lists = fc.array(fc.jsonValue({ stringUnit }), { minLength: 1 });
  const property = fc.property(lists, fc.integer({ min: 1, max: 7 }), (list, step) => {
    const text = JSON.stringify(list);
    const count = (limits) => {
      const budget = new JsonBudget(limits);
      for (let at = 0; at < text.length; at += step) budget.write(text.slice(at, at + step));
      return budget.records;
    };
    const { containers, values } = countsOf(list);
    expect(count({ containers, values })).toBe(list.length);
    expect(() => count({ containers: containers - 1, values })).toThrow(/objects and lists/);
    expect(() => count({ containers, values: values - 1 })).toThrow(/values/);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test('a broken line does not hide the next, nor a string the JSON that it holds', () => {
  const budget = new JsonBudget({ containers: 5, values: 100 });
  budget.spend('{"a');
  budget.spend('[{}]');
  budget.spendOnStrings({ code: 'f({}, {}, {})', deep: [[' [{}]']] });
  expect(() => budget.spend('{}')).toThrow('The JSON is over the limit of 5 objects and lists.');
});

test('long keys have a limit of their own, and long values have none', () => {
  const long = 'k'.repeat(16_001);
  const budget = new JsonBudget({ containers: 1e6, values: 1e6 });
  const writeInTwo = (text) => [text.slice(0, 8000), text.slice(8000)].map((part) => budget.write(part));
  for (let count = 0; count < 100; count++) writeInTwo(`{"${long}": "${long}", "a": 1}`);
  expect(() => writeInTwo(`{"${long}": 1}`)).toThrow('limit of 100 keys longer than 16000 characters');
});
