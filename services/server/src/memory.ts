import { join, resolve } from 'node:path';
import type { MemoryOptions } from '@trimtab/api';
import type { Models } from '@trimtab/curator';
import type { Runtime } from './runtime.ts';
import type { Settings } from './settings/index.ts';
import { endpointOf, providerOf } from './settings/memory.ts';
import { maskOf } from './settings/security.ts';

/** The api and the curator of one process share one local model. */
const shared = new WeakMap<Settings, Promise<Models>>();

/** Its models take far more. This bounds what a run costs. */
const OPENAI_CONTEXT_TOKENS = 10_000;

async function createModels({ processing, embeddings, data, baseDir }: Settings): Promise<Models> {
  const curator = await import('@trimtab/curator');
  const contextTokens = processing.context_tokens ?? (processing.url ? undefined : OPENAI_CONTEXT_TOKENS);
  const writer = processing.model
    ? curator.createSummaryWriter(endpointOf(processing), contextTokens)
    : undefined;
  const provider = providerOf(embeddings);
  if (provider === 'none') return { writer };
  if (provider === 'openai')
    return { writer, embedder: curator.createEndpointEmbedder(endpointOf(embeddings)) };
  const embedder = curator.createLocalEmbedder({
    model: embeddings.model ?? curator.DEFAULT_MODEL,
    cache: embeddings.cache ? resolve(baseDir, embeddings.cache) : join(data, 'models'),
    hubUrl: embeddings.hub_url,
  });
  return { writer, embedder };
}

export function modelsOf(settings: Settings): Promise<Models> {
  const models = shared.get(settings) ?? createModels(settings);
  shared.set(settings, models);
  return models;
}

export function lessonsOf({ lessons, holdout }: Settings) {
  return lessons.enabled ? { ...lessons, holdout: holdout.lessons } : undefined;
}

export async function memoryOf({ settings }: Runtime): Promise<MemoryOptions> {
  const { processNow } = await import('@trimtab/curator');
  const [models, mask] = [await modelsOf(settings), maskOf(settings)];
  return {
    embedder: models.embedder,
    process: (data) => processNow(models, mask, data),
    holdout: settings.holdout,
    lessons: lessonsOf(settings),
  };
}
