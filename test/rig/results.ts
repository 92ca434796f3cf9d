import { appendFileSync, existsSync, readFileSync } from 'node:fs';

// TEST_RESULTS names a file of JSON lines. A run adds its results there, and does not repeat the tests that it finds.

export interface Result {
  readonly file: string;
  /** With the names of its groups, as `vitest -t` matches it. */
  readonly name: string;
  /** `left` is for a test that the quick suite did not run. */
  readonly state: 'passed' | 'failed' | 'skipped' | 'left';
}

export function addResults(results: readonly Result[]): void {
  const path = process.env.TEST_RESULTS;
  if (path) appendFileSync(path, results.map((result) => `${JSON.stringify(result)}\n`).join(''));
}

function readResults(): Result[] {
  const path = process.env.TEST_RESULTS;
  const lines = path && existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** The keys under which every test has run. One test that has not keeps its key out, so that none is missed. */
function finished(results: readonly Result[], key: 'file' | 'name'): Set<string> {
  const keys = new Set(results.map((result) => result[key]));
  for (const result of results) {
    if (result.state === 'left' || result.state === 'skipped') keys.delete(result[key]);
  }
  return keys;
}

export const finishedFiles = () => finished(readResults(), 'file');

export function finishedTests(file: string): Set<string> {
  const inFile = readResults().filter((result) => result.file === file);
  return finished(inFile, 'name');
}
