// `npm test` runs the quick suite, which needs only Node. `npm run test:all` runs the full suite: every test.

export const isQuickSuite = () => process.env.TEST_SUITE === 'quick';

/** Files that the quick suite does not load, because they are slow or need more than Node without asking the rig. */
export const FULL_SUITE_FILES = [
  '**/*corpus*.test.ts',
  '**/rows-read.test.ts',
  'test/e2e/{deploy,detection,replay}.test.ts',
  'test/e2e/{kafka,python,web}*.test.ts',
  'test/faults/**',
  'test/repository/install*.test.ts',
];

/** The runner turns this error into a test that is left to the full suite. */
export class FullSuiteOnlyError extends Error {
  override readonly name = 'FullSuiteOnlyError';
}

/** In the quick suite, ends the test or hook that calls it. The rig calls it for everything beyond Node. */
export function fullSuiteOnly(need: string): void {
  if (isQuickSuite()) throw new FullSuiteOnlyError(`needs ${need}`);
}
