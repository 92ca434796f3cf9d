import { startCurator } from '@trimtab/curator';
import { lessonsOf, modelsOf } from '../memory.ts';
import type { StartWorker } from '../runtime.ts';
import { isCaptureOn } from '../settings/memory.ts';
import { maskOf } from '../settings/security.ts';

export const start: StartWorker = async ({ settings, stores, logger, metrics }, guard) => {
  const { capture, processing } = settings;
  return startCurator({
    log: await stores.log(),
    warehouse: await stores.warehouse(),
    mask: maskOf(settings),
    guard,
    logger,
    metrics,
    models: await modelsOf(settings),
    captureIdleMs: isCaptureOn(capture.enabled) ? capture.idle_seconds * 1000 : undefined,
    lessons: lessonsOf(settings),
    baseline: settings.baseline.enabled,
    openState: stores.state,
    localMode: settings.mode === 'local',
    processInBackground: processing.background,
  });
};
