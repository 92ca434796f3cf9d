import { startCurator } from '@trimtab/curator';
import { lessonsOf, modelsOf } from '../memory.ts';
import type { StartWorker } from '../runtime.ts';
import { isCaptureOn, providerOf } from '../settings/memory.ts';
import { maskOf } from '../settings/security.ts';

export const start: StartWorker = async ({ settings, stores, logger, metrics, mainThread }, guard) => {
  const { capture, processing } = settings;
  const { writer, embedder } = await modelsOf(settings);
  const isShared = mainThread && embedder && providerOf(settings.embeddings) === 'local';
  return startCurator({
    log: await stores.log(),
    warehouse: await stores.warehouse(),
    mask: maskOf(settings),
    guard,
    logger,
    metrics,
    models: { writer, embedder: isShared ? { ...embedder, embed: mainThread.embed } : embedder },
    captureIdleMs: isCaptureOn(capture.enabled) ? capture.idle_seconds * 1000 : undefined,
    lessons: lessonsOf(settings),
    baseline: settings.baseline.enabled,
    openState: stores.state,
    localMode: settings.mode === 'local',
    processInBackground: processing.background,
  });
};
