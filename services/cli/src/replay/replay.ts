import { type AssessmentJson, parseStoredEvent, pathSegment } from '@trimtab/events';
import type { Fold, SessionState } from '@trimtab/observers';
import { type Client, ServerError } from '../client.ts';
import { type AssessmentSummary, type Comparison, createComparer, type Replayed } from './comparison.ts';

// The fold runs here and not on the server, which must never load a module that a request names.

const SESSIONS_AT_ONCE = 4;
const PAGE = { limit: 1000 };

interface StoredSession {
  readonly session_id: string;
  readonly status: string;
  readonly verdict?: { readonly outcome: string } | null;
  readonly event_count: number;
  readonly assessment_count: number;
}

type Filters = Readonly<Record<string, string | number | undefined>>;

export async function replay(client: Client, fold: Fold, filters: Filters): Promise<Comparison> {
  const comparer = createComparer();
  for await (const sessions of client.pages<StoredSession>('/v1/sessions', { ...filters, ...PAGE })) {
    for (let at = 0; at < sessions.length; at += SESSIONS_AT_ONCE) {
      const some = sessions.slice(at, at + SESSIONS_AT_ONCE);
      const results = await Promise.all(
        some.map((session) => replayOne(client, fold, session).catch(ignoreNotFound)),
      );
      for (const result of results) if (result) comparer.add(result);
      if (process.stderr.isTTY) process.stderr.write(`Sessions: ${comparer.sessionCount()}\r`);
    }
  }
  return comparer.result();
}

/** A session may be erased or expire between being listed and being read. */
function ignoreNotFound(error: unknown): undefined {
  if (!(error instanceof ServerError && error.status === 404)) throw error;
}

async function replayOne(client: Client, fold: Fold, session: StoredSession): Promise<Replayed> {
  const { session_id, verdict } = session;
  const status = verdict?.outcome ?? session.status;
  const path = `/v1/sessions/${pathSegment(session_id)}`;
  const would: AssessmentSummary[] = [];
  const failures = new Map<string, string>();
  let state: SessionState | undefined;
  // Both sides stop where the session stood when it was listed, since it may still be running.
  for await (const json of first(session.event_count, client.pages(`${path}/events`, PAGE))) {
    const event = parseStoredEvent(json);
    const step = fold.step(state ?? fold.initial(event), event);
    state = step.state;
    would.push(...step.assessments.map(summaryOf));
    for (const { observer_name, message } of step.failures) failures.set(observer_name, message);
  }
  const did: AssessmentSummary[] = [];
  const stored = client.pages<AssessmentJson>(`${path}/assessments`, PAGE);
  for await (const assessment of first(session.assessment_count, stored)) did.push(summaryOf(assessment));
  return { session_id, status, did, would, failures };
}

async function* first<T>(count: number, pages: AsyncGenerator<T[]>): AsyncGenerator<T> {
  let left = count;
  if (left === 0) return;
  for await (const page of pages) {
    yield* page.slice(0, left);
    left -= page.length;
    if (left <= 0) return;
  }
}

function summaryOf({ observer_name, severity, call_index, summary }: AssessmentSummary): AssessmentSummary {
  return { observer_name, severity, call_index, summary };
}
