import { type RunnerTask, type RunnerTestFile, type RunnerTestSuite, TestRunner } from 'vitest';
import { finishedTests } from './results.ts';
import { FullSuiteOnlyError } from './suite.ts';

const escapePattern = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function skipIfFullSuiteOnly(task: RunnerTask): void {
  const errors = task.result?.errors ?? [];
  if (errors.length === 0 || errors.some(({ name }) => name !== FullSuiteOnlyError.name)) return;
  // A hook that cleans up may throw it after a test of the group has failed.
  if (task.type === 'suite' && task.tasks.some((child) => child.result?.state === 'fail')) return;
  task.mode = 'skip';
  task.result = { state: 'skip' };
}

/** Skips the tests that belong to the full suite alone, and those that an earlier run has finished. */
export default class SuiteRunner extends TestRunner {
  override onCollectStart(file: RunnerTestFile): void {
    super.onCollectStart(file);
    const names = [...finishedTests(file.filepath)].map(escapePattern);
    if (names.length > 0) this.config.testNamePattern = new RegExp(`^(?!(?:${names.join('|')})$)`);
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
