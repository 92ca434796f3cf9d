import { type PastExample, TURN_KINDS, type TurnRecord } from '@trimtab/events/examples';
import type { Warehouse } from '../warehouse.ts';
import { type Hit, rank } from './keywords/rank.ts';
import { fetchTurns } from './search-turns.ts';
import { capturedId, type Outcome } from './trajectory.ts';
import { loadRows } from './trajectory-rows.ts';

/** Prompts to weigh for each example wanted. */
const CANDIDATES_PER_EXAMPLE = 25;
const MAX_CANDIDATES = 1000;

/** A failed run must match five times as well as a successful one to be shown before it. */
const PREFERENCE: Readonly<Record<Outcome, number>> = {
  success: 1,
  unknown: 0.6,
  partial_success: 0.5,
  failure: 0.2,
};

export interface ExampleQuery {
  readonly project: string;
  readonly query: string;
  readonly limit: number;
  readonly min_score: number;
  readonly continuation_limit: number;
  readonly exclude_session_id?: string | undefined;
}

export interface FoundExample extends PastExample {
  readonly outcome: Outcome;
}

/** A model that has read the run knows better than the heuristic how it went. */
function judged(outcome: Outcome, score: number | null, processed_by: string): Outcome {
  if (score === null || processed_by === 'heuristic') return outcome;
  return score >= 0.7 ? 'success' : score > 0.3 ? 'partial_success' : 'failure';
}

/** Best first. The prompts of a run whose trajectory was deleted are left out. */
async function byPreference(warehouse: Warehouse, project: string, hits: readonly Hit[]) {
  if (hits.length === 0) return [];
  const sessions = await warehouse.query<{ doc: number; session_id: string }>(
    'SELECT doc, session_id FROM indexed_turns WHERE project = {project:String} AND doc IN {docs:Array(UInt64)}',
    { project, docs: hits.map(({ doc }) => doc) },
  );
  const ids = new Map(sessions.map(({ doc, session_id }) => [doc, capturedId({ project, session_id })]));
  const rowOf = await loadRows(
    warehouse,
    [...ids.values()].map((trajectory_id) => ({ project, trajectory_id })),
  );
  return hits
    .flatMap((hit) => {
      const row = rowOf({ project, trajectory_id: ids.get(hit.doc) ?? '' });
      if (row?.deleted) return [];
      return [
        { ...hit, outcome: row ? judged(row.outcome, row.outcome_score, row.processed_by) : 'unknown' },
      ];
    })
    .sort((a, b) => b.score * PREFERENCE[b.outcome] - a.score * PREFERENCE[a.outcome]);
}

export async function findExamples(warehouse: Warehouse, query: ExampleQuery): Promise<FoundExample[]> {
  const { project, limit, min_score, continuation_limit, exclude_session_id } = query;
  const hits = await rank(warehouse, {
    project,
    collection: 'turns',
    query: query.query,
    kinds: [TURN_KINDS.indexOf('prompt')],
    limit: Math.min(limit * CANDIDATES_PER_EXAMPLE, MAX_CANDIDATES),
    where:
      exclude_session_id === undefined
        ? undefined
        : { sql: 'session_id != {session_id:String}', params: { session_id: exclude_session_id } },
  });
  const candidates = await byPreference(
    warehouse,
    project,
    hits.filter(({ score }) => score >= min_score),
  );

  const examples: FoundExample[] = [];
  const docsFrom = (doc: number) => Array.from({ length: continuation_limit + 1 }, (_, at) => doc + at);
  while (examples.length < limit && candidates.length > 0) {
    const next = candidates.splice(0, 2 * limit);
    const turns = await fetchTurns(
      warehouse,
      project,
      next.flatMap(({ doc }) => docsFrom(doc)),
    );
    for (const { doc, score, outcome } of next) {
      const [prompt_record, ...after] = docsFrom(doc).map((at) => turns.get(at));
      const end = after.findIndex((turn) => !turn || turn.kind === 'prompt');
      const continuation = (end < 0 ? after : after.slice(0, end)) as TurnRecord[];
      // A prompt that nothing followed has nothing to teach.
      if (prompt_record && (continuation.length > 0 || continuation_limit === 0))
        examples.push({ score, prompt_record, continuation, outcome });
    }
  }
  return examples.slice(0, limit);
}
