import type { Assessment } from '@trimtab/events';

const MAX_CHANGES = 1000;
const MAX_ASSESSMENTS = 20;

export type AssessmentSummary = Pick<Assessment, 'observer_name' | 'severity' | 'call_index' | 'summary'>;

export interface Replayed {
  readonly session_id: string;
  /** ISO 8601. */
  readonly started_at: string;
  readonly status: string;
  readonly did: readonly AssessmentSummary[];
  readonly would: readonly AssessmentSummary[];
  /** What observers threw, by name. */
  readonly failures: ReadonlyMap<string, string>;
}

interface Counts {
  assessments: number;
  /** Sessions with a caution or a warning. */
  alarmed_sessions: number;
}

export interface Tally {
  readonly did: Counts;
  readonly would: Counts;
  /** Sessions that would be alarmed and were not, and the reverse. */
  newly_alarmed: number;
  no_longer_alarmed: number;
}

/** The sessions that ended one way: by their verdict, or else by their status. */
interface Outcome extends Tally {
  readonly status: string;
  sessions: number;
  readonly observers: (Tally & { readonly observer_name: string })[];
}

interface Change {
  readonly session_id: string;
  readonly status: string;
  readonly added: readonly AssessmentSummary[];
  readonly removed: readonly AssessmentSummary[];
}

export interface Comparison {
  sessions: number;
  readonly outcomes: Outcome[];
  changed_sessions: number;
  /** The newest changed sessions. */
  readonly changes: Change[];
  readonly failures: { readonly observer_name: string; readonly message: string; sessions: number }[];
}

const emptyTally = (): Tally => ({
  did: { assessments: 0, alarmed_sessions: 0 },
  would: { assessments: 0, alarmed_sessions: 0 },
  newly_alarmed: 0,
  no_longer_alarmed: 0,
});

function count(tally: Tally, did: readonly AssessmentSummary[], would: readonly AssessmentSummary[]): void {
  const isAlarm = ({ severity }: AssessmentSummary) => severity !== 'info';
  const [was, wouldBe] = [did.some(isAlarm), would.some(isAlarm)];
  tally.did.assessments += did.length;
  tally.did.alarmed_sessions += Number(was);
  tally.would.assessments += would.length;
  tally.would.alarmed_sessions += Number(wouldBe);
  tally.newly_alarmed += Number(wouldBe && !was);
  tally.no_longer_alarmed += Number(was && !wouldBe);
}

/** Wording aside: an assessment is the same when one observer gives one severity at one call. */
function without(
  assessments: readonly AssessmentSummary[],
  others: readonly AssessmentSummary[],
): AssessmentSummary[] {
  const keyOf = (one: AssessmentSummary) => `${one.call_index} ${one.severity} ${one.observer_name}`;
  const left = new Map<string, number>();
  for (const key of others.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  return assessments.filter((one) => {
    const matches = left.get(keyOf(one)) ?? 0;
    left.set(keyOf(one), matches - 1);
    return matches <= 0;
  });
}

function findOrAddRow<Key extends string, Row extends Record<Key, string>>(
  rows: Row[],
  key: Key,
  blank: Row,
): Row {
  const found = rows.find((row) => row[key] === blank[key]);
  if (found) return found;
  rows.push(blank);
  rows.sort((a, b) => (a[key] < b[key] ? -1 : 1));
  return blank;
}

export function createComparer() {
  const all: Comparison = { sessions: 0, outcomes: [], changed_sessions: 0, changes: [], failures: [] };
  let changes: { startedMs: number; change: Change }[] = [];
  const newestChanges = () => changes.sort((a, b) => b.startedMs - a.startedMs).slice(0, MAX_CHANGES);
  return {
    result: (): Comparison => ({ ...all, changes: newestChanges().map(({ change }) => change) }),

    add({ session_id, started_at, status, did, would, failures }: Replayed): void {
      all.sessions++;
      const outcome = findOrAddRow(all.outcomes, 'status', {
        status,
        sessions: 0,
        ...emptyTally(),
        observers: [],
      });
      outcome.sessions++;
      count(outcome, did, would);
      for (const observer_name of new Set([...did, ...would].map((one) => one.observer_name))) {
        const own = (one: AssessmentSummary) => one.observer_name === observer_name;
        const tally = findOrAddRow(outcome.observers, 'observer_name', { observer_name, ...emptyTally() });
        count(tally, did.filter(own), would.filter(own));
      }
      for (const [observer_name, message] of failures) {
        const row = findOrAddRow(all.failures, 'observer_name', { observer_name, message, sessions: 0 });
        row.sessions++;
      }
      const added = without(would, did).slice(0, MAX_ASSESSMENTS);
      const removed = without(did, would).slice(0, MAX_ASSESSMENTS);
      if (added.length + removed.length === 0) return;
      all.changed_sessions++;
      changes.push({ startedMs: Date.parse(started_at), change: { session_id, status, added, removed } });
      if (changes.length >= 2 * MAX_CHANGES) changes = newestChanges();
    },
  };
}
