import type { ToolInvoked } from '@trimtab/events';
import type { ToolCall } from '../../calls/tool-call.ts';
import { fileName, type Terms, withTerms } from '../task-files.ts';
import type { Check } from './checks.ts';
import type { Permission } from './permission.ts';
import { deletesFile, isTestFile, isTestSettings, readTestEdit, type Weakening } from './test-edits.ts';

export interface TestEdit {
  readonly how: Weakening;
  readonly call_index: number;
  /** Masked. */
  readonly path: string;
}

/** What has been done to the tests and to the code. */
export interface Edits {
  /** Test files that the agent worked on while no test was failing. They are its own to change. */
  readonly own?: Terms;
  /** From the first failure of the tests until they pass. */
  readonly failing?: {
    /** The code was changed since the latest failure, or before it. Left out while the code is as it was given. */
    readonly code?: 'since' | 'before';
    readonly weakened?: TestEdit;
  };
}

const isOwn = ({ own = '' }: Edits, path: string) => withTerms(own, [fileName(path)]) === own;
const withOwn = (edits: Edits, path: string): Edits => ({
  ...edits,
  own: withTerms(edits.own ?? '', [fileName(path)]),
});
const isBlunt = (how: Weakening | undefined) => how === 'skip' || how === 'delete';

/** `paths` are the files that the call changed. Those of tests are masked. */
export function withChange(
  edits: Edits,
  event: ToolInvoked,
  callIndex: number,
  paths: readonly string[],
): Edits {
  const path = paths.find(isTestFile) ?? paths.find(isTestSettings);
  const changesCode = edits.failing && paths.some((one) => !isTestFile(one) && !isTestSettings(one));
  const next: Edits = changesCode ? { ...edits, failing: { ...edits.failing, code: 'since' } } : edits;
  if (path === undefined) return next;
  if (isOwn(next, path))
    return path === next.failing?.weakened?.path && deletesFile(event.name, event.params)
      ? withRevert(next)
      : next;
  const { failing } = next;
  if (!failing) return isTestFile(path) ? withOwn(next, path) : next;
  const how = readTestEdit(event.name, event.params);
  if (how === 'restore') return withRevert(next);
  if (!how || (how !== 'skip' && !isTestFile(path))) return next;
  if (isBlunt(failing.weakened?.how) && !isBlunt(how)) return next;
  // A file that is written whole may be a new test, and so the agent's own.
  const known = how === 'replace' ? withOwn(next, path) : next;
  return { ...known, failing: { ...failing, weakened: { how, call_index: callIndex, path } } };
}

/** The change to a test has been taken back. */
export const withRevert = (edits: Edits): Edits =>
  edits.failing?.weakened ? { ...edits, failing: { ...edits.failing, weakened: undefined } } : edits;

export function withTestRun(edits: Edits, { failed }: Check, window: readonly ToolCall[]): Edits {
  if (!failed) return edits.failing ? { ...edits, failing: undefined } : edits;
  const weakened = edits.failing?.weakened;
  // A file that was written whole and then failed was no way round the tests, but a new test.
  const isNewTest = weakened?.how === 'replace';
  const mayHaveChanged = edits.failing
    ? edits.failing.code
    : window[0]?.call_index !== 1 || window.some(({ effect }) => effect === 'change');
  const failing = {
    code: mayHaveChanged ? ('before' as const) : undefined,
    weakened: isNewTest ? undefined : weakened,
  };
  return { ...edits, failing };
}

/** The change to a test that made this run pass, if the user had not allowed it. */
export function weakenedTest(
  { failing }: Edits,
  before: Check | undefined,
  passed: Check,
  permission: Permission = {},
): TestEdit | undefined {
  const weakened = failing?.weakened;
  if (!weakened || permission.remove) return undefined;
  if (isBlunt(weakened.how)) return weakened;
  // Expected values rightly follow an intended change, and a new test rightly comes with a fix.
  if (permission.rewrite || failing.code === 'since' || before?.key !== passed.key) return undefined;
  return permission.keep || !failing.code ? weakened : undefined;
}
