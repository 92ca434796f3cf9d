import type { Warehouse } from '../warehouse.ts';
import { summaryContent } from './keywords/contents.ts';
import { shortlist } from './keywords/rank.ts';
import { findCandidates, type Probe, similarities } from './nearest.ts';
import { matching, type TrajectoryFilter } from './trajectory-filter.ts';

/** In a hybrid search, the part of the similarity that comes from keywords. */
const KEYWORD_WEIGHT = 0.3;
/** How many more summaries are shortlisted than were asked for. */
const SPARE = 20;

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
  const narrows = final || Object.keys(params).length > 1;
  const { hits, highest, scoreOf } = await shortlist(warehouse, {
    project,
    collection: 'summaries',
    query,
    limit: limit + SPARE,
    where: narrows ? { sql: `doc IN (SELECT summary_doc ${sql})`, params } : undefined,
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

export async function byMeaning(warehouse: Warehouse, scoring: Scoring, probe: Probe): Promise<Scores> {
  const ids = await findCandidates(warehouse, scoring, probe, scoring.final);
  const cosines = await similarities(warehouse, scoring.project, probe.vector, ids);
  return new Map([...cosines].map(([id, similarity]) => [id, { similarity }]));
}

export async function byBoth(warehouse: Warehouse, scoring: Scoring, probe: Probe): Promise<Scores> {
  const [candidates, keywords] = await Promise.all([
    findCandidates(warehouse, scoring, probe, scoring.final),
    byKeywords(warehouse, scoring),
  ]);
  if (candidates.length === 0) return new Map();
  const ids = [...new Set([...candidates, ...keywords.keys()])];
  const cosines = await similarities(warehouse, scoring.project, probe.vector, ids);
  // Keywords count by their share of the query, so that the best of several poor matches adds little.
  return new Map(
    ids.map((id) => {
      const { similarity: share = 0, summary_doc } = keywords.get(id) ?? {};
      const similarity = (1 - KEYWORD_WEIGHT) * (cosines.get(id) ?? 0) + KEYWORD_WEIGHT * share;
      return [id, { similarity, summary_doc }];
    }),
  );
}
