import { Session } from 'node:inspector';
import fc from 'fast-check';
import { expect } from 'vitest';
import { countSteps } from './regex-steps.ts';

// Counts the work of a function, so that a test of its growth gives the same answer on any machine: the blocks of
// our source that run, the steps of regular expressions, and the items that built-in methods go over.

const session = new Session();
session.connect();
session.post('Profiler.enable');
session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

/** Since the last call. */
function blocksRun() {
  let scripts = [];
  session.post('Profiler.takePreciseCoverage', (_error, { result }) => {
    scripts = result;
  });
  return scripts
    .filter(({ url }) => url.includes('/src/') && !/node_modules|\.test\.ts/.test(url))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

const whole = (self) => self.length;
const produced = (_self, _args, result) => result?.length ?? 0;
const searched = (self, [, from = 0], found) => (found < 0 ? self.length : found) - from;
/** ICU puts each run of combining marks in order by insertion. */
const normalised = (self, _args, result) =>
  (result.match(/(?:(?!\u034f)\p{M})+/gu) ?? []).reduce((sum, run) => sum + run.length ** 2, self.length);

function matched(pattern, [text], match, lastIndex) {
  const { steps, index } = countSteps(pattern, String(text), lastIndex);
  if (index !== match?.index) throw new Error(`the step counter reads ${pattern} differently from V8`);
  return steps;
}

/** Each built-in method's cost, from its receiver, arguments and result. */
const COSTS = [
  // Every other use of a regular expression calls this one, once it has been replaced.
  [RegExp.prototype, 'exec', matched],
  [String.prototype, 'includes lastIndexOf split replaceAll toLowerCase toWellFormed', whole],
  [String.prototype, 'indexOf', searched],
  [String.prototype, 'normalize', normalised],
  [Array.prototype, 'includes indexOf lastIndexOf shift unshift splice', whole],
  [Array.prototype, 'slice concat join flat', produced],
  [Array.prototype, [Symbol.iterator], whole],
  [Set.prototype, [Symbol.iterator], (self) => self.size],
  [Object, 'keys values entries', produced],
  [JSON, 'stringify', produced],
  [JSON, 'parse', (_self, [text]) => text.length],
].flatMap(([owner, names, cost]) =>
  (Array.isArray(names) ? names : names.split(' ')).map((name) => ({ owner, name, cost, real: owner[name] })),
);

function countWork(action) {
  let work = 0;
  // The counting uses the same methods, which must not count.
  let isCounting = true;
  blocksRun();
  for (const { owner, name, cost, real } of COSTS) {
    owner[name] = function (...args) {
      if (isCounting) return real.apply(this, args);
      const { lastIndex } = this;
      const result = real.apply(this, args);
      isCounting = true;
      work += cost(this, args, result, lastIndex);
      isCounting = false;
      return result;
    };
  }
  try {
    isCounting = false;
    action();
  } finally {
    isCounting = true;
    for (const { owner, name, real } of COSTS) owner[name] = real;
  }
  return work + blocksRun();
}

/** Four times the input may take this many times the work. Quadratic work takes up to 16. */
const MAX_GROWTH = 6;

/** `make` gives an input of about that size. Only `action` is counted. */
export function expectLinear(make, action, size) {
  const [small, large] = [make(size), make(4 * size)].map((input) => countWork(() => action(input)));
  expect(large / small, 'growth of the work, for four times the input').toBeLessThan(MAX_GROWTH);
}

/** About `length` characters of one unit, over and over. */
export const repeated = (unit, length) => unit.repeat(Math.ceil(length / unit.length));

/** Checks seeded texts of the form that makes searches backtrack: a head, one or two long runs, and a tail. */
export function expectLinearInText(pieces, action, { size = 1000, runs = 25 } = {}) {
  const few = (minLength) =>
    fc.array(fc.constantFrom(...pieces), { minLength, maxLength: 3 }).map((some) => some.join(''));
  const units = fc.array(few(1), { minLength: 1, maxLength: 2 });
  const property = fc.property(few(0), units, few(0), (head, middle, tail) => {
    const make = (length) =>
      head + middle.map((unit) => repeated(unit, length / middle.length)).join('') + tail;
    expectLinear(make, action, size);
  });
  fc.assert(property, {
    seed: 15,
    numRuns: runs * Number(process.env.WORK_RUNS_FACTOR ?? 1),
    endOnFailure: true,
  });
}
