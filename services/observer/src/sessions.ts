import {
  type Assessment,
  type Event,
  groupBySession,
  HOUSEKEEPING_TYPES,
  type SessionShare,
} from '@trimtab/events';
import { forEachWithinTimeLimit, type StoredRecord } from '@trimtab/log';
import type { Fold, SessionState } from '@trimtab/observers';

export interface LoggedEvent {
  readonly record: StoredRecord;
  readonly value: Event;
}

export interface SessionEvents extends SessionShare<LoggedEvent> {
  readonly key: string;
}

export type StepFailure = ReturnType<Fold['step']>['failures'][number];

export interface Folded {
  /** Null once the session is erased. */
  readonly state: SessionState | null;
  readonly assessments: Assessment[];
  readonly failures: StepFailure[];
  /** The events that took effect, and those on which the fold never returned. */
  readonly applied: LoggedEvent[];
  readonly hung: LoggedEvent[];
}

export function splitBySession(logged: readonly LoggedEvent[]): {
  sessions: SessionEvents[];
  housekeeping: number;
} {
  const folded = logged.filter(
    ({ value: { type } }) => type === 'session_erased' || !HOUSEKEEPING_TYPES.has(type),
  );
  const sessions = Array.from(groupBySession(folded), ([key, share]) => ({ key, ...share }));
  return { sessions, housekeeping: logged.length - folded.length };
}

interface Folding {
  readonly events: readonly LoggedEvent[];
  /** What each event gave, by its place in `events`. */
  readonly results: Pick<Folded, 'assessments' | 'failures'>[];
  /** Replaced in one assignment, so that a step which is stopped and begun again takes effect once. */
  progress: { readonly state: SessionState | null; readonly next: number };
}

interface Step {
  readonly folding: Folding;
  readonly index: number;
}

/** The time limit starts a thread, which adds a tenth to a live event's latency. Our own code is quick on so little. */
const MAX_UNTIMED_BYTES = 16 * 1024;

function step(fold: Fold, { folding, index }: Step): void {
  const { state, next } = folding.progress;
  if (!state || next > index) return;
  const { value } = folding.events[index] as LoggedEvent;
  if (value.type === 'session_erased') {
    folding.results.length = 0;
    folding.progress = { state: null, next: index + 1 };
    return;
  }
  const result = fold.step(state, value);
  const { assessments, failures } = result;
  if (assessments.length + failures.length > 0)
    folding.results[index] = { assessments: [...assessments], failures: [...failures] };
  folding.progress = { state: result.state, next: index + 1 };
}

async function takeSteps(fold: Fold, steps: readonly Step[]): Promise<Step[]> {
  const bytes = steps.reduce(
    (sum, { folding, index }) => sum + (folding.events[index]?.record.value?.length ?? 0),
    0,
  );
  if (!fold.isBuiltIn || bytes > MAX_UNTIMED_BYTES)
    return forEachWithinTimeLimit(steps, (one) => step(fold, one));
  for (const one of steps) step(fold, one);
  return [];
}

/** Folds each session's events into its state, and leaves out any event on which the fold hangs. */
export async function foldSessions(
  fold: Fold,
  sessions: readonly { state: SessionState; events: readonly LoggedEvent[] }[],
): Promise<Folded[]> {
  const foldings = sessions.map(
    ({ state, events }): Folding => ({ events, results: [], progress: { state, next: 0 } }),
  );
  const steps = foldings.flatMap((folding) => folding.events.map((_, index) => ({ folding, index })));
  const stopped = await takeSteps(fold, steps);
  const hung = new Set(stopped.map(({ folding, index }) => folding.events[index]));
  return foldings.map(({ events, results, progress }) => ({
    state: progress.state,
    assessments: results.flatMap((result) => result.assessments),
    failures: results.flatMap((result) => result.failures),
    applied: events.filter((event) => !hung.has(event)),
    hung: events.filter((event) => hung.has(event)),
  }));
}
