import { startObserver } from '@trimtab/observer';
import { foldOf } from '../fold.ts';
import { repeatHourly, retentionOf } from '../retention.ts';
import type { StartWorker } from '../runtime.ts';

export const start: StartWorker = async ({ settings, stores, logger, metrics }, guard) => {
  const fold = await foldOf(settings);
  const [log, state] = [await stores.log(), await stores.state()];
  await state.ping();
  const retain = () => state.retain(retentionOf(settings).viewsMs);
  await retain();
  const consumer = await startObserver({ log, guard, state, fold, metrics, logger });
  repeatHourly(logger, retain);
  return consumer;
};
