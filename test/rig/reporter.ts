import { DefaultReporter, type TestModule } from 'vitest/node';
import { addResults, finishedTests, type Result } from './results.ts';
import { isQuickSuite } from './suite.ts';

function resultsOf(module: TestModule): Result[] {
  const file = module.moduleId;
  const finished = finishedTests();
  const notRun = isQuickSuite() ? 'left' : 'skipped';
  const tests = [...module.children.allTests()].map((test): Result => {
    const { state } = test.result();
    return { file, id: test.id, state: state === 'passed' || state === 'failed' ? state : notRun };
  });
  // A file that cannot load, or a hook that throws, fails without failing a test.
  const groups = [module, ...module.children.allSuites()]
    .filter((group) => group.errors().length > 0)
    .map(({ id }): Result => ({ file, id, state: 'failed' }));
  return [...tests.filter(({ id }) => !finished.has(id)), ...groups];
}

/** Vitest's own report, which also records the results. */
export default class ResultsReporter extends DefaultReporter {
  override onTestModuleEnd(module: TestModule): void {
    super.onTestModuleEnd(module);
    addResults(resultsOf(module));
  }

  /** Vitest's totals would count the other suite's tests as skipped, so scripts/count-tests.mjs gives them. */
  override reportTestSummary(): void {}
}
