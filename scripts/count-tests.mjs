// Prints the closing line of a run, from its results file (see test/rig/results.ts) and its exit status.
import { readFileSync } from 'node:fs';

const [path, status] = process.argv.slice(2);
const states = readFileSync(path, 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line).state);
const count = (wanted) => states.filter((state) => state === wanted).length;

// An error outside every test fails the run too.
const failed = Math.max(count('failed'), status === '0' ? 0 : 1);
const skipped = count('skipped') > 0 ? `, ${count('skipped')} skipped` : '';
console.log(`${count('passed')} passed, ${failed} failed${skipped}`);
