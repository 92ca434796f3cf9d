import { appendFileSync, existsSync, readFileSync } from 'node:fs';

// TEST_RESULTS names a file of JSON lines. A run adds its results there, and does not repeat the tests that it finds.

export interface Result {
  readonly file: string;
  /** Vitest's id, which follows from the test's place in its file. A title may differ from run to run. */
  readonly id: string;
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

const hasRun = ({ state }: Result) => state === 'passed' || state === 'failed';

/** The ids of the tests that have run. */
export function finishedTests(): Set<string> {
  return new Set(
    readResults()
      .filter(hasRun)
      .map(({ id }) => id),
  );
}

/** The files in which every test has run. */
export function finishedFiles(): Set<string> {
  const results = readResults();
  const files = new Set(results.map(({ file }) => file));
  for (const result of results) if (!hasRun(result)) files.delete(result.file);
  return files;
}
