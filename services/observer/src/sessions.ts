import {
  type Assessment,
  type Event,
  groupBySession,
  HOUSEKEEPING_TYPES,
  type SessionShare,
} from '@trimtab/events';
import type { StoredRecord } from '@trimtab/log';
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
}

export function splitBySession(logged: readonly LoggedEvent[]): {
  sessions: SessionEvents[];
  housekeeping: number;
} {
  const folded = logged.filter(
    ({ value: { type } }) => type === 'session_erased' || !HOUSEKEEPING_TYPES.has(type),
  );
  const sessions = [...groupBySession(folded)].map(([key, { ref, events, count }]) => ({
    key,
    ref,
    events,
    count,
  }));
  return { sessions, housekeeping: logged.length - folded.length };
}

export function foldEvents(fold: Fold, start: SessionState, events: readonly LoggedEvent[]): Folded {
  let state = start;
  const assessments: Assessment[] = [];
  const failures: StepFailure[] = [];
  for (const { value } of events) {
    if (value.type === 'session_erased') return { state: null, assessments: [], failures };
    const step = fold.step(state, value);
    state = step.state;
    for (const assessment of step.assessments) assessments.push(assessment);
    for (const failure of step.failures) failures.push(failure);
  }
  return { state, assessments, failures };
}
