import {
  type Assessment,
  type Event,
  HOUSEKEEPING_TYPES,
  type SessionRef,
  sessionKey,
} from '@trimtab/events';
import type { StoredRecord } from '@trimtab/log';
import type { Fold, SessionState } from '@trimtab/observers';

export interface LoggedEvent {
  readonly record: StoredRecord;
  readonly value: Event;
}

/** One session's share of a batch. */
export interface SessionEvents {
  readonly key: string;
  readonly ref: SessionRef;
  /** By event id, in log order. Of two with one id, the first is kept. */
  readonly events: Map<string, LoggedEvent>;
}

export type StepFailure = ReturnType<Fold['step']>['failures'][number];

export interface Folded {
  /** Null once the session is erased. */
  readonly state: SessionState | null;
  readonly assessments: Assessment[];
  readonly failures: StepFailure[];
}

export function groupBySession(logged: readonly LoggedEvent[]): {
  sessions: SessionEvents[];
  housekeeping: number;
} {
  const sessions = new Map<string, SessionEvents>();
  let housekeeping = 0;
  for (const entry of logged) {
    const { type, project, session_id, event_id } = entry.value;
    if (type !== 'session_erased' && HOUSEKEEPING_TYPES.has(type)) {
      housekeeping++;
      continue;
    }
    const key = sessionKey(entry.value);
    let session = sessions.get(key);
    if (!session) {
      session = { key, ref: { project, session_id }, events: new Map() };
      sessions.set(key, session);
    }
    if (!session.events.has(event_id)) session.events.set(event_id, entry);
  }
  return { sessions: [...sessions.values()], housekeeping };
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
