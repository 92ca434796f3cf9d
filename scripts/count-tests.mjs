// Prints the closing line of a CI run, from vitest's JSON report and its exit status.
import { readFileSync } from 'node:fs';

const [path, status] = process.argv.slice(2);
const {
  numPassedTests = 0,
  numFailedTests = 0,
  numPendingTests = 0,
} = JSON.parse(readFileSync(path, 'utf8') || '{}');
// A file that cannot load fails the run without failing a test.
const failed = Math.max(numFailedTests, status === '0' ? 0 : 1);
console.log(
  `${numPassedTests} passed, ${failed} failed${numPendingTests > 0 ? `, ${numPendingTests} skipped` : ''}`,
);
