import type { Warehouse } from '../warehouse.ts';
import { rank } from './keywords/rank.ts';
import { matching, type TrajectoryFilter } from './list-trajectories.ts';
import { findCandidates, type Probe, similarities } from './nearest.ts';
import { type Embedder, ModelError, type Trajectory } from './trajectory.ts';
import { loadTrajectories, trajectoryToJson } from './trajectory-rows.ts';

export const SEARCH_MODES = ['semantic', 'keyword', 'hybrid'] as const;
export type SearchMode = (typeof SEARCH_MODES)[number];

/** In a hybrid search, the part of the similarity that comes from keywords. */
const KEYWORD_WEIGHT = 0.3;
const HYBRID_KEYWORD_HITS = 50;
/** The first query may have to wait for the model's download, which goes on after it has given up. */
const EMBED_WAIT_MS = 20_000;

export interface TrajectoryQuery extends TrajectoryFilter {
  readonly query: string;
  readonly mode: SearchMode;
  readonly limit: number;
}

export interface TrajectorySearch {
  readonly results: { trajectory: Trajectory; similarity: number }[];
  /** The mode that was used. */
  readonly mode: SearchMode;
  readonly notice: string | null;
}

/** By trajectory id. */
type Scores = Map<string, number>;

async function byKeywords(warehouse: Warehouse, query: TrajectoryQuery, limit: number): Promise<Scores> {
  const { sql, params } = matching(query);
  const hits = await rank(warehouse, {
    project: query.project,
    collection: 'summaries',
    query: query.query,
    limit,
    // This also leaves out the postings of summaries that were replaced or deleted.
    where: { sql: `doc IN (SELECT summary_doc ${sql})`, params },
  });
  if (hits.length === 0) return new Map();
  const rows = await warehouse.query<{ trajectory_id: string; summary_doc: number }>(
    `SELECT DISTINCT trajectory_id, summary_doc FROM stored_trajectories
     WHERE project = {project:String} AND summary_doc IN {docs:Array(UInt64)}`,
    { project: query.project, docs: hits.map(({ doc }) => doc) },
  );
  const shares = new Map(hits.map(({ doc, share }) => [doc, share]));
  return new Map(rows.map(({ trajectory_id, summary_doc }) => [trajectory_id, shares.get(summary_doc) ?? 0]));
}

async function byMeaning(warehouse: Warehouse, query: TrajectoryQuery, probe: Probe): Promise<Scores> {
  const [candidates, keywords] = await Promise.all([
    findCandidates(warehouse, query, probe, query.limit),
    query.mode === 'hybrid'
      ? byKeywords(warehouse, query, Math.max(HYBRID_KEYWORD_HITS, query.limit))
      : undefined,
  ]);
  if (candidates.length === 0) return new Map();
  const ids = [...new Set([...candidates, ...(keywords?.keys() ?? [])])];
  const cosines = await similarities(warehouse, query.project, probe.vector, ids);
  if (!keywords) return cosines;
  // Keywords count by their share of the query, so that the best of several poor matches adds little.
  return new Map(
    ids.map((id) => [
      id,
      (1 - KEYWORD_WEIGHT) * (cosines.get(id) ?? 0) + KEYWORD_WEIGHT * (keywords.get(id) ?? 0),
    ]),
  );
}

/** How many of the trajectories that pass the filter this search cannot see. */
async function countUnseen(warehouse: Warehouse, filter: TrajectoryFilter, model?: string): Promise<number> {
  const { sql, params } = matching(filter);
  const unseen = model ? 'embedding_model != {model:String}' : "processed_by = ''";
  // The subquery is cheap and usually finds nothing, which leaves FINAL nothing to read.
  const [row] = await warehouse.query<{ count: number }>(
    `SELECT count() AS count ${sql} AND ${unseen} AND trajectory_id IN (
       SELECT trajectory_id FROM stored_trajectories WHERE project = {project:String} AND ${unseen})`,
    { ...params, model },
  );
  return row?.count ?? 0;
}

/** The query's vector, or why there is none. */
async function probeFor(embedder: Embedder, text: string): Promise<Probe | string> {
  try {
    const [vector = []] = await embedder.embed([text], AbortSignal.timeout(EMBED_WAIT_MS));
    return { model: embedder.model, vector };
  } catch (error) {
    if (error instanceof ModelError) return error.message;
    throw error;
  }
}

export async function searchTrajectories(
  warehouse: Warehouse,
  embedder: Embedder | undefined,
  query: TrajectoryQuery,
): Promise<TrajectorySearch> {
  if (!query.query.trim()) return { results: [], mode: query.mode, notice: null };

  async function answer(scores: Scores, mode: SearchMode, notices: (string | false)[]) {
    const best = [...scores].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1)).slice(0, query.limit);
    const refs = best.map(([trajectory_id]) => ({ project: query.project, trajectory_id }));
    const results = (await loadTrajectories(warehouse, refs)).map((found) => ({
      trajectory: trajectoryToJson(found),
      similarity: scores.get(found.row.trajectory_id) ?? 0,
    }));
    return { results, mode, notice: notices.filter(Boolean).join(' ') || null };
  }

  async function withKeywords(cause?: string) {
    const [scores, unseen] = await Promise.all([
      byKeywords(warehouse, query, query.limit),
      countUnseen(warehouse, query),
    ]);
    return answer(scores, 'keyword', [
      cause !== undefined && `Searched by keywords, because ${cause}.`,
      unseen > 0 && `Not yet processed, and so not searched: ${unseen}.`,
    ]);
  }

  if (query.mode === 'keyword') return withKeywords();
  if (!embedder) return withKeywords('no embedding model is configured');
  const [probe, unseen] = await Promise.all([
    probeFor(embedder, query.query),
    countUnseen(warehouse, query, embedder.model),
  ]);
  if (typeof probe === 'string') return withKeywords(probe);
  const scores = await byMeaning(warehouse, query, probe);
  if (scores.size === 0 && unseen > 0) return withKeywords(`nothing is embedded with ${probe.model} yet`);
  return answer(scores, query.mode, [unseen > 0 && `Not yet embedded with ${probe.model}: ${unseen}.`]);
}
