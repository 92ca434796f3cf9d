import { expect, test } from 'vitest';
import { forEachWithinTimeLimit } from './time-limit.ts';

const forever = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);

test('gives the items that hang every time, in a loop, a pattern or a wait, and does the others', async () => {
  let stalls = 1;
  const works = {
    first: () => {},
    loop: () => {
      for (;;);
    },
    once: () => stalls-- > 0 && forever(),
    pattern: () => /^(a+)+$/.test(`${'a'.repeat(60)}!`),
    wait: forever,
    last: () => {},
  };
  const done = new Set();
  const work = (name) => {
    works[name]();
    done.add(name);
  };
  expect(await forEachWithinTimeLimit(Object.keys(works), work, 300)).toEqual(['loop', 'pattern', 'wait']);
  expect([...done]).toEqual(['first', 'once', 'last']);
});

test("passes on the work's own error", async () => {
  await expect(forEachWithinTimeLimit([1], () => JSON.parse('{'))).rejects.toThrow(SyntaxError);
});
