import { availableParallelism } from 'node:os';
import { relative } from 'node:path';
import { defineConfig } from 'vitest/config';
import { finishedFiles } from './test/rig/results.ts';
import { FULL_SUITE_FILES, isQuickSuite } from './test/rig/suite.ts';

const notInThisRun = isQuickSuite()
  ? FULL_SUITE_FILES
  : [...finishedFiles()].map((file) => relative(import.meta.dirname, file));

export default defineConfig({
  test: {
    include: ['{libs,services,deploy,examples,test}/**/*.test.{ts,tsx}'],
    exclude: ['**/node_modules/**', '**/dist/**', '**/.cache/**', ...notInThisRun],
    runner: 'test/rig/runner.ts',
    globalSetup: ['test/rig/global-setup.ts'],
    // Most tests spend part of their time waiting on a server, so one more than the cores keeps them busy.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    // Tests wait on conditions, never on the clock, so these only bound a hang on a busy machine.
    testTimeout: 300_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 60_000, interval: 50 } },
  },
});
