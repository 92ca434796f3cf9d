import type { Warehouse } from '@trimtab/warehouse';
import { currentVersion } from './parts.ts';
import { byKeywords, byMeaning, type Scores, type Scoring } from './score-trajectories.ts';
import { type Embedder, ModelError, type Trajectory } from './trajectory.ts';
import { passes, type TrajectoryFilter } from './trajectory-filter.ts';
import { loadTrajectories, trajectoryToJson } from './trajectory-rows.ts';
import { countUnseen } from './unseen.ts';
import { cachedVectors } from './vectors/cache.ts';

export const SEARCH_MODES = ['semantic', 'keyword', 'hybrid'] as const;
export type SearchMode = (typeof SEARCH_MODES)[number];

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

/**
 * Scores without FINAL first, which is nearly always right. The page is then checked against the current rows,
 * and only one that is short or holds a replaced row is scored again.
 */
async function bestOf(
  warehouse: Warehouse,
  query: TrajectoryQuery,
  score: (scoring: Scoring) => Promise<Scores>,
  model?: string,
): Promise<TrajectorySearch['results']> {
  async function attempt(final: boolean) {
    const scores = await score({ ...query, final });
    const refs = [...scores]
      .sort(([a, x], [b, y]) => y.similarity - x.similarity || (a < b ? -1 : 1))
      .slice(0, query.limit)
      .map(([trajectory_id]) => ({ project: query.project, trajectory_id }));
    return (await loadTrajectories(warehouse, refs)).flatMap((found) => {
      const { row } = found;
      const { similarity = 0, summary_doc } = scores.get(row.trajectory_id) ?? {};
      const isCurrent =
        summary_doc === undefined ? row.embedding_model === model : row.summary_doc === summary_doc;
      return isCurrent && passes(row, query) ? [{ trajectory: trajectoryToJson(found), similarity }] : [];
    });
  }
  const quick = await attempt(false);
  return quick.length === query.limit ? quick : attempt(true);
}

/** The query's vector, or why there is none. */
async function embedQuery(embedder: Embedder, text: string): Promise<readonly number[] | string> {
  try {
    const [vector = []] = await embedder.embed([text], AbortSignal.timeout(EMBED_WAIT_MS));
    return vector;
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

  const answer = (results: TrajectorySearch['results'], mode: SearchMode, notices: (string | false)[]) => ({
    results,
    mode,
    notice: notices.filter(Boolean).join(' ') || null,
  });

  async function withKeywords(cause?: string) {
    const [results, unseen] = await Promise.all([
      bestOf(warehouse, query, (scoring) => byKeywords(warehouse, scoring)),
      currentVersion(warehouse).then((version) => countUnseen(warehouse, query, version)),
    ]);
    return answer(results, 'keyword', [
      cause !== undefined && `Searched by keywords, because ${cause}.`,
      unseen > 0 && `Not yet processed, and so not searched: ${unseen}.`,
    ]);
  }

  if (query.mode === 'keyword') return withKeywords();
  if (!embedder) return withKeywords('no embedding model is configured');
  const { model } = embedder;
  const keywords = (final: boolean) =>
    query.mode === 'hybrid' ? byKeywords(warehouse, { ...query, final }) : undefined;
  const [vector, version, quickKeywords] = await Promise.all([
    embedQuery(embedder, query.query),
    currentVersion(warehouse),
    keywords(false),
  ]);
  if (typeof vector === 'string') return withKeywords(vector);
  const meaning = {
    model,
    vector,
    blocks: await cachedVectors(warehouse, query.project, vector.length, version),
  };
  const score = async (scoring: Scoring) =>
    byMeaning(warehouse, scoring, meaning, scoring.final ? await keywords(true) : quickKeywords);
  const [results, unseen] = await Promise.all([
    bestOf(warehouse, query, score, model),
    countUnseen(warehouse, query, version, model),
  ]);
  if (results.length === 0 && unseen > 0) return withKeywords(`nothing is embedded with ${model} yet`);
  return answer(results, query.mode, [unseen > 0 && `Not yet embedded with ${model}: ${unseen}.`]);
}
