import { type RunnerTask, type RunnerTestFile, type RunnerTestSuite, TestRunner } from 'vitest';
import { finishedTests } from './results.ts';
import { FullSuiteOnlyError } from './suite.ts';

function skip(task: RunnerTask): void {
  task.mode = 'skip';
  task.result = { state: 'skip' };
}

/** A group whose tests have all run is skipped whole, which spares its hooks. */
function skipFinished(task: RunnerTask, finished: ReadonlySet<string>): boolean {
  const isFinished =
    task.type === 'test'
      ? finished.has(task.id)
      : task.tasks.length > 0 && task.tasks.map((child) => skipFinished(child, finished)).every(Boolean);
  if (isFinished) skip(task);
  return isFinished;
}

function skipIfFullSuiteOnly(task: RunnerTask): void {
  const errors = task.result?.errors ?? [];
  if (errors.length === 0 || errors.some(({ name }) => name !== FullSuiteOnlyError.name)) return;
  // A hook that cleans up may throw it after a test of the group has failed.
  if (task.type === 'suite' && task.tasks.some((child) => child.result?.state === 'fail')) return;
  skip(task);
}

/** Skips the tests that belong to the full suite alone, and those that an earlier run has finished. */
export default class SuiteRunner extends TestRunner {
  onCollected(files: RunnerTestFile[]): void {
    const finished = finishedTests();
    for (const file of files) skipFinished(file, finished);
  }

  /** A file may ask as it loads. */
  override onBeforeRunSuite(suite: RunnerTestSuite): Promise<void> {
    skipIfFullSuiteOnly(suite);
    return super.onBeforeRunSuite(suite);
  }

  onAfterRetryTask(test: RunnerTask): void {
    skipIfFullSuiteOnly(test);
  }

  override onAfterRunSuite(suite: RunnerTestSuite): Promise<void> {
    skipIfFullSuiteOnly(suite);
    return super.onAfterRunSuite(suite);
  }
}
