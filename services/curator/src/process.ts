import type { JsonObject } from '@trimtab/events';
import { type Mask, maskJson } from '@trimtab/mask';
import { type Embedder, ModelError, objectIn, type Processing, verdictIn } from '@trimtab/memory';
import { extract } from './extract.ts';

/** Writes a summary, score and tags. Throws ModelError. */
export type SummaryWriter = (data: JsonObject, signal?: AbortSignal) => Promise<Processing>;

export interface Models {
  readonly writer?: SummaryWriter | undefined;
  readonly embedder?: Embedder | undefined;
}

const EMBED_WAIT_MS = 60_000;

/** The data is masked once more, since the mask may have grown since it was stored. */
export async function summarise(
  { writer }: Models,
  mask: Mask,
  stored: JsonObject,
  signal?: AbortSignal,
): Promise<Processing> {
  const data = maskJson(stored, mask);
  const processing = writer ? await writer(data, signal) : extract(data);
  const { source } = objectIn(data.outcome);
  if (source !== 'verdict') return processing;
  // A verdict is better than any guess, a model's too.
  const { outcome_score, score_reasoning } = writer ? extract(data) : processing;
  return { ...processing, score_reasoning, outcome_score: verdictIn(data)?.score ?? outcome_score };
}

export async function withEmbeddings(
  embedder: Embedder,
  mask: Mask,
  items: readonly Processing[],
  signal?: AbortSignal,
): Promise<Processing[]> {
  const texts = items.map(({ searchable_summary }) => mask(searchable_summary));
  const vectors = await embedder.embed(texts, signal);
  return items.map((item, at) => ({ ...item, embedding: vectors[at], embedding_model: embedder.model }));
}

export function asModelError(error: unknown): ModelError {
  if (error instanceof ModelError) return error;
  throw error;
}

/** For a client that waits. Without an embedding the summary is still of use, to a search by keywords. */
export async function processNow(models: Models, mask: Mask, data: JsonObject): Promise<Processing> {
  const summary = await summarise(models, mask, data);
  if (!models.embedder) return summary;
  const signal = AbortSignal.timeout(EMBED_WAIT_MS);
  const result = await withEmbeddings(models.embedder, mask, [summary], signal).catch(asModelError);
  return result instanceof ModelError ? summary : (result[0] as Processing);
}
