import { TURN_KINDS } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { ExampleSteps, PastExample, TurnRecord } from './examples.ts';
import { keyStepIndexes } from './key-steps.ts';
import { turnContent } from './keywords/contents.ts';
import { contentWords, overlap } from './keywords/overlap.ts';
import { type Shortlist, shortlist } from './keywords/rank.ts';
import { fetchTurns } from './search-turns.ts';
import { capturedId, type Outcome } from './trajectory.ts';
import type { TrajectoryRow } from './trajectory-rows.ts';
import { findVerdicts } from './verdicts.ts';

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
  /** The least overlap of content words, from 0 to 1. Default 0. */
  readonly min_match?: number;
  readonly continuation_limit: number;
  /** Default `first`. */
  readonly steps?: ExampleSteps;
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

interface Candidate {
  readonly doc: number;
  readonly score: number;
  readonly prompt_record: TurnRecord;
}

/** The shortlisted prompts. Those that nothing followed have nothing to teach, and are left out. */
async function fetchPrompts(
  warehouse: Warehouse,
  { project, continuation_limit }: ExampleQuery,
  { hits, scoreOf }: Shortlist,
): Promise<Candidate[]> {
  if (hits.length === 0) return [];
  const rows = await warehouse.query<{ doc: number; prompt: string }>(
    `SELECT doc, if(JSONExtractString(record, 'kind') = 'prompt', record, '') AS prompt FROM indexed_turns
     WHERE project = {project:String} AND doc IN {docs:Array(UInt64)}`,
    { project, docs: hits.flatMap(({ doc }) => [doc, doc + 1]) },
  );
  const prompts = new Map(rows.map(({ doc, prompt }) => [doc, prompt]));
  return hits.flatMap((hit) => {
    const text = prompts.get(hit.doc);
    if (!text || (continuation_limit > 0 && prompts.get(hit.doc + 1) !== '')) return [];
    const prompt_record: TurnRecord = JSON.parse(text);
    return [{ doc: hit.doc, score: scoreOf(hit, turnContent(prompt_record)), prompt_record }];
  });
}

type Judged = Pick<TrajectoryRow, 'trajectory_id' | 'deleted' | 'outcome' | 'outcome_score' | 'processed_by'>;

/** Best first. The prompts of a run whose trajectory was deleted are left out. */
async function byPreference(warehouse: Warehouse, project: string, candidates: readonly Candidate[]) {
  if (candidates.length === 0) return [];
  const idOf = ({ prompt_record: { session_id } }: Candidate) => capturedId({ project, session_id });
  const [rows, verdicts] = await Promise.all([
    warehouse.query<Judged>(
      `SELECT trajectory_id, deleted, outcome, outcome_score, processed_by FROM stored_trajectories
       WHERE project = {project:String} AND trajectory_id IN {ids:Array(String)} ORDER BY precedence`,
      { project, ids: candidates.map(idOf) },
    ),
    findVerdicts(
      warehouse,
      project,
      candidates.map(({ prompt_record }) => prompt_record.session_id),
    ),
  ]);
  const latest = new Map(rows.map((row) => [row.trajectory_id, row]));
  return candidates
    .flatMap((candidate) => {
      const row = latest.get(idOf(candidate));
      if (row?.deleted) return [];
      const guess = row ? judged(row.outcome, row.outcome_score, row.processed_by) : 'unknown';
      return [{ ...candidate, outcome: verdicts.get(candidate.prompt_record.session_id) ?? guess }];
    })
    .sort((a, b) => b.score * PREFERENCE[b.outcome] - a.score * PREFERENCE[a.outcome]);
}

export async function findExamples(warehouse: Warehouse, query: ExampleQuery): Promise<FoundExample[]> {
  const { project, limit, min_score, min_match = 0, continuation_limit, exclude_session_id } = query;
  const found = await shortlist(warehouse, {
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
  const asked = contentWords(query.query);
  const candidates = (await fetchPrompts(warehouse, query, found)).filter(
    ({ score, prompt_record }) =>
      score >= min_score &&
      (min_match === 0 || overlap(asked, contentWords(prompt_record.content)) >= min_match),
  );
  const chosen = (await byPreference(warehouse, project, candidates)).slice(0, limit);

  async function docsAfter({ doc, prompt_record: { session_id, turn_idx } }: Candidate): Promise<number[]> {
    if (query.steps !== 'key') return Array.from({ length: continuation_limit }, (_, at) => doc + 1 + at);
    const indexes = await keyStepIndexes(warehouse, { project, session_id }, turn_idx, continuation_limit);
    return indexes.map((index) => doc + index - turn_idx);
  }
  const docs = await Promise.all(chosen.map(docsAfter));
  const turns = await fetchTurns(warehouse, project, docs.flat());
  return chosen.map(({ score, prompt_record, outcome }, place) => {
    const after = (docs[place] ?? []).map((at) => turns.get(at));
    const end = after.findIndex((turn) => !turn || turn.kind === 'prompt');
    return {
      score,
      prompt_record,
      continuation: (end < 0 ? after : after.slice(0, end)) as TurnRecord[],
      outcome,
    };
  });
}
