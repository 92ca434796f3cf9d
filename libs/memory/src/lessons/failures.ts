import { deriveId } from '@trimtab/events';
import { type CallText, isJsonText, RECOVERY_CALLS, similarity, withoutNumbers } from '@trimtab/observers';
import { identifiersIn } from './particulars.ts';
import { actionSteps, type Call, editStep, lookUpSteps, type Step } from './steps.ts';

/** A later call is another try at the failed one from this similarity. */
const LIKE = 0.4;
const MAX_SUBJECTS = 32;

/** `changed` means that the last try failed with another error, and `unknown` that there was no other try. */
export type FailureOutcome = 'recovered' | 'changed' | 'persisted' | 'unknown';

/** A call that failed with a specific error, and what came of it. */
export interface Failure extends CallText {
  readonly error: string;
  readonly outcome: FailureOutcome;
  /** What mattered in a recovery, in order. */
  readonly steps: readonly Step[];
  /** The keys of the steps after which the error came back. */
  readonly failed_steps: readonly string[];
  /** Hashes of the records that these calls were about, such as a customer's id. */
  readonly subjects: readonly string[];
}

export const isSameError = (a: Call, b: Call): boolean =>
  (a.error && withoutNumbers(a.error)) === (b.error && withoutNumbers(b.error));

/** A command that looks at a file, or removes it, is no second try at running it. */
function likeness(failed: Call, later: Call): number {
  const areCommands = !isJsonText(failed.text) && !isJsonText(later.text);
  const isOtherWork = later.effect === 'read' || (areCommands && later.effect === 'change');
  return isOtherWork && later.effect !== failed.effect ? 0 : similarity(failed, later);
}

/** Where the call worked: the likest of the later calls that did, and of equals the first. */
function indexOfSuccess(failed: Call, later: readonly Call[]): number {
  const scores = later.map((call) => (call.failed ? 0 : likeness(failed, call)));
  const best = Math.max(LIKE, ...scores);
  return scores.indexOf(best);
}

function stepsTo(worked: Call, failed: Call, between: readonly Call[]): Step[] {
  const isSameCall = worked.tool === failed.tool && worked.text === failed.text;
  const edit = isSameCall ? undefined : editStep(failed, worked);
  // With another tool, every word is new.
  const lookUps =
    isSameCall || worked.tool !== failed.tool ? [] : lookUpSteps(failed, between, worked, edit?.edit);
  const sinceLastError = between.slice(between.findLastIndex((call) => isSameError(call, failed)) + 1);
  const others = sinceLastError.filter(({ text }) => !lookUps.some((step) => step.text === text));
  // Where the call was itself changed to answer the error, what else was done is not known to have mattered.
  const actions =
    edit?.edit && failed.error?.includes(edit.edit.removed || '\n') ? [] : actionSteps(failed, others);
  return [...lookUps, ...actions, ...(edit ? [edit] : [])];
}

/** What was tried before each return of the error. */
function failedSteps(failed: Call, later: readonly Call[]): string[] {
  const last = later.findLastIndex((call) => isSameError(call, failed));
  const tried = later.slice(0, last + 1);
  const edits = tried.flatMap((call) =>
    isSameError(call, failed) && call.text !== failed.text ? (editStep(failed, call) ?? []) : [],
  );
  return [...new Set([...actionSteps(failed, tried), ...edits].map(({ key }) => key))];
}

function subjectsOf(calls: readonly Call[]): string[] {
  const found = calls.flatMap(({ text, output }) => [
    ...identifiersIn(text),
    // A command's output is full of versions and addresses that every run shares.
    ...(isJsonText(text) ? identifiersIn(` ${output.slice(0, 2000)}`) : []),
  ]);
  return [...new Set(found)].slice(0, MAX_SUBJECTS).map((value) => deriveId(value).slice(0, 8));
}

/** What became of the call at `index`, as far as the calls after it show. */
export function readFailure(calls: readonly Call[], index: number): Failure | undefined {
  const failed = calls[index];
  if (failed?.error === undefined) return undefined;
  const before = calls.slice(Math.max(0, index - RECOVERY_CALLS), index);
  // A loop is one failure.
  if (before.some((call) => isSameError(call, failed))) return undefined;

  const later = calls.slice(index + 1, index + 1 + RECOVERY_CALLS);
  const successAt = indexOfSuccess(failed, later);
  const worked = later[successAt];
  const between = worked ? later.slice(0, successAt) : later;
  const lastTry = later.findLast((call) => isSameError(call, failed) || likeness(failed, call) >= LIKE);
  const unrecovered = !lastTry ? 'unknown' : isSameError(lastTry, failed) ? 'persisted' : 'changed';
  const steps = worked ? stepsTo(worked, failed, between) : [];
  return {
    tool: failed.tool,
    text: failed.text,
    error: failed.error,
    outcome: worked ? 'recovered' : unrecovered,
    steps,
    failed_steps: failedSteps(failed, between).filter((key) => !steps.some((step) => step.key === key)),
    subjects: worked ? subjectsOf([failed, ...between, worked, ...before]) : [],
  };
}
