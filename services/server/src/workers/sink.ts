import { dropExpiredCounts } from '@trimtab/history';
import { startSink } from '@trimtab/sink';
import { priceOf } from '../fold.ts';
import { repeatHourly, retentionOf } from '../retention.ts';
import type { StartWorker } from '../runtime.ts';
import { maskOf } from '../settings/security.ts';

export const start: StartWorker = async ({ settings, stores, logger, metrics }, guard) => {
  const [log, warehouse] = [await stores.log(), await stores.warehouse()];
  const [mask, price] = [maskOf(settings), priceOf(settings)];
  const { viewsMs } = retentionOf(settings);
  // Each partition's batch is an insert of its own, and ClickHouse pays for every insert.
  const lingerMs = settings.mode === 'cluster' ? 500 : 100;
  if (viewsMs !== undefined) await dropExpiredCounts(warehouse, viewsMs);
  const consumer = await startSink({ log, guard, warehouse, mask, price, lingerMs, metrics, logger });
  if (viewsMs !== undefined) repeatHourly(logger, () => dropExpiredCounts(warehouse, viewsMs));
  return consumer;
};
