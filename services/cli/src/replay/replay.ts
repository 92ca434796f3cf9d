import { parseStoredEvent } from '@trimtab/events';
import type { Fold, SessionState } from '@trimtab/observers';
import type { Client } from '../client.ts';
import { type AssessmentSummary, type Comparison, createComparer, type Replayed } from './comparison.ts';
import { downloadHistory, type HistoryFilters, type StoredSession } from './history.ts';
import { Progress } from './progress.ts';

// The fold runs here and not on the server, which must never load a module that a request names.

class SessionReplay implements Replayed {
  readonly session_id: string;
  readonly started_at: string;
  readonly status: string;
  readonly did: AssessmentSummary[] = [];
  readonly would: AssessmentSummary[] = [];
  readonly failures = new Map<string, string>();
  state: SessionState | undefined;

  constructor({ session_id, started_at, status, verdict }: StoredSession) {
    this.session_id = session_id;
    this.started_at = started_at;
    this.status = verdict?.outcome ?? status;
  }

  step(fold: Fold, json: unknown): void {
    const event = parseStoredEvent(json);
    const { state, assessments, failures } = fold.step(this.state ?? fold.initial(event), event);
    this.state = state;
    this.would.push(...assessments.map(summaryOf));
    for (const { observer_name, message } of failures) this.failures.set(observer_name, message);
  }
}

export async function replay(client: Client, fold: Fold, filters: HistoryFilters): Promise<Comparison> {
  const comparer = createComparer();
  const progress = new Progress();
  let current: SessionReplay | undefined;
  // A session has no state when it was erased or expired between being listed and being read.
  const finishSession = () => current?.state && comparer.add(current);
  try {
    for await (const lines of downloadHistory(client, filters)) {
      for (const { totals, session, event, assessment } of lines) {
        if (totals) progress.totals = totals;
        if (session) {
          finishSession();
          current = new SessionReplay(session);
          progress.sessions++;
        }
        if (event) {
          current?.step(fold, event);
          progress.countEvent();
        }
        if (assessment) current?.did.push(summaryOf(assessment));
      }
    }
  } finally {
    progress.clear();
  }
  finishSession();
  return comparer.result();
}

function summaryOf({ observer_name, severity, call_index, summary }: AssessmentSummary): AssessmentSummary {
  return { observer_name, severity, call_index, summary };
}
