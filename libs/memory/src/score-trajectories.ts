import type { Warehouse } from '@trimtab/warehouse';
import { summaryContent } from './keywords/contents.ts';
import { shortlist } from './keywords/rank.ts';
import { isNarrowed, matching, type TrajectoryFilter } from './trajectory-filter.ts';
import type { VectorBlock } from './vectors/block.ts';
import { latestOf, nearest, unitOf } from './vectors/neighbours.ts';
import { findCandidates, type Probe, similarities } from './vectors/scan.ts';

/** In a hybrid search, the part of the similarity that comes from keywords. */
const KEYWORD_WEIGHT = 0.3;
/** How many more summaries are shortlisted than were asked for. */
const SPARE = 20;
/** Under a filter, how many of the nearest are tried for each result before ClickHouse is asked to scan. */
const TRIED_PER_RESULT = 20;

export interface Scoring extends TrajectoryFilter {
  readonly query: string;
  readonly limit: number;
  /** False is quicker, but may score replaced rows, and may come up short under a filter. */
  readonly final: boolean;
}

export interface Score {
  readonly similarity: number;
  /** The summary that was scored, if one was. */
  readonly summary_doc?: number;
}

/** By trajectory id. */
export type Scores = Map<string, Score>;

export async function byKeywords(warehouse: Warehouse, scoring: Scoring): Promise<Scores> {
  const { project, query, limit, final } = scoring;
  const { sql, params } = matching(scoring, final);
  const { hits, highest, scoreOf } = await shortlist(warehouse, {
    project,
    collection: 'summaries',
    query,
    limit: limit + SPARE,
    where: final || isNarrowed(scoring) ? { sql: `doc IN (SELECT summary_doc ${sql})`, params } : undefined,
  });
  if (hits.length === 0) return new Map();
  const rows = await warehouse.query<{
    trajectory_id: string;
    summary_doc: number;
    searchable_summary: string;
  }>(
    `SELECT trajectory_id, summary_doc, searchable_summary FROM stored_trajectories
     PREWHERE summary_doc IN {docs:Array(UInt64)} WHERE project = {project:String}`,
    { project, docs: hits.map(({ doc }) => doc) },
  );
  return new Map(
    hits
      .flatMap((hit) => {
        const row = rows.find(({ summary_doc }) => summary_doc === hit.doc);
        if (!row) return [];
        const similarity = scoreOf(hit, summaryContent(row.searchable_summary)) / highest;
        return [[row.trajectory_id, { similarity, summary_doc: hit.doc }] as const];
      })
      .reverse(),
  );
}

/** The query's vector, and the project's when they are in memory. */
export interface Meaning extends Probe {
  readonly blocks: readonly VectorBlock[] | undefined;
}

async function nearestInMemory(
  warehouse: Warehouse,
  scoring: Scoring,
  blocks: readonly VectorBlock[],
  unit: Float32Array,
) {
  const narrowed = isNarrowed(scoring);
  const count = narrowed ? scoring.limit * TRIED_PER_RESULT : scoring.limit + SPARE;
  const ids = nearest(blocks, unit, count).map(({ trajectory_id }) => trajectory_id);
  if (!narrowed) return ids;
  const { sql, params } = matching(scoring, false);
  const rows = await warehouse.query<{ trajectory_id: string }>(
    `SELECT trajectory_id ${sql} AND trajectory_id IN {ids:Array(String)}`,
    { ...params, ids },
  );
  return rows.map(({ trajectory_id }) => trajectory_id);
}

/** With the `shares` that keywords gave, the search is hybrid. */
export async function byMeaning(
  warehouse: Warehouse,
  scoring: Scoring,
  meaning: Meaning,
  shares?: Scores,
): Promise<Scores> {
  const blocks = scoring.final ? undefined : meaning.blocks;
  const unit = unitOf(meaning.vector);
  const candidates = await (blocks
    ? nearestInMemory(warehouse, scoring, blocks, unit)
    : findCandidates(warehouse, scoring, meaning));
  if (candidates.length === 0) return new Map();
  const ids = [...new Set([...candidates, ...(shares?.keys() ?? [])])];
  const cosines = blocks
    ? new Map(ids.map((id) => [id, latestOf(blocks, id, unit)?.similarity]))
    : await similarities(warehouse, scoring.project, meaning.vector, ids);
  // Keywords count by their share of the query, so that the best of several poor matches adds little.
  const weight = shares ? KEYWORD_WEIGHT : 0;
  return new Map(
    ids.map((id) => {
      const { similarity: share = 0, summary_doc } = shares?.get(id) ?? {};
      const cosine = cosines.get(id) ?? 0;
      return [
        id,
        { similarity: (1 - weight) * (Number.isFinite(cosine) ? cosine : 0) + weight * share, summary_doc },
      ];
    }),
  );
}
