import { DefaultReporter, type TestCase, type TestModule, type TestSuite } from 'vitest/node';
import { addResults, finishedTests, type Result } from './results.ts';
import { isQuickSuite } from './suite.ts';

function fullName({ parent, name }: TestCase | TestSuite): string {
  return parent.type === 'module' ? name : `${fullName(parent)} ${name}`;
}

function resultsOf(module: TestModule): Result[] {
  const file = module.moduleId;
  const finished = finishedTests(file);
  const notRun = isQuickSuite() ? 'left' : 'skipped';
  const tests = [...module.children.allTests()].map((test): Result => {
    const { state } = test.result();
    return { file, name: fullName(test), state: state === 'passed' || state === 'failed' ? state : notRun };
  });
  // A file that cannot load, or a hook that throws, fails without failing a test.
  const groups = [module, ...module.children.allSuites()]
    .filter((group) => group.errors().length > 0)
    .map((): Result => ({ file, name: '', state: 'failed' }));
  return [...tests.filter(({ name, state }) => state !== notRun || !finished.has(name)), ...groups];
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
