import type { EventJson } from '@trimtab/events';

export type ProblemCode =
  | 'invalid_event'
  | 'buffer_full'
  | 'unavailable'
  | 'no_feedback'
  | 'undelivered'
  | 'closed'
  | 'invalid_record'
  | 'observer_failed';

/** Something that went wrong out of the agent's way. It is passed to `onProblem`, and never thrown. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  /** The valid events that were given up, in the form that `trimtab import` reads. */
  readonly dropped?: readonly EventJson[];
}

export type OnProblem = (problem: Problem) => void;

const QUIET_MS = 60_000;
const printedAtMs = new Map<ProblemCode, number>();
const unprinted = new Map<ProblemCode, number>();

function printCounts(): void {
  for (const [code, count] of unprinted) console.warn(`trimtab: ${count} more of the kind ${code}`);
  unprinted.clear();
}

/** Prints each kind of problem at most once a minute, and counts the rest. */
export function printProblem({ code, message }: Problem): void {
  if (code !== 'undelivered' && Date.now() - (printedAtMs.get(code) ?? 0) < QUIET_MS) {
    if (unprinted.size === 0) process.once('exit', printCounts);
    unprinted.set(code, (unprinted.get(code) ?? 0) + 1);
    return;
  }
  process.off('exit', printCounts);
  printCounts();
  printedAtMs.set(code, Date.now());
  console.warn(`trimtab: ${message}`);
}

/** The user's callbacks run inside recording calls and timers, where a throw or a rejection would end the agent. */
export function guarded<T>(name: string, callback: (value: T) => unknown): (value: T) => void {
  const warn = (error: unknown) => console.warn(`trimtab: ${name} threw:`, error);
  return (value) => {
    try {
      const result = callback(value);
      if (result instanceof Promise) result.catch(warn);
    } catch (error) {
      warn(error);
    }
  };
}
