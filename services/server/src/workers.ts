import { messageOf } from '@trimtab/events';
import type { Consumer } from '@trimtab/log';
import { foldOf, priceOf } from './fold.ts';
import { startCuratorWorker } from './memory.ts';
import type { Runtime } from './runtime.ts';
import { maskOf } from './settings/security.ts';

const RETENTION_INTERVAL_MS = 3_600_000;

export function maxAgeMsOf({ settings }: Runtime): number | undefined {
  return settings.retention_days && settings.retention_days * 86_400_000;
}

async function startObserverWorker(runtime: Runtime): Promise<Consumer> {
  const { settings, stores, logger, metrics } = runtime;
  const fold = await foldOf(settings);
  const [log, state] = [await stores.log(), await stores.state()];
  await state.ping();
  const retain = () => state.retain(maxAgeMsOf(runtime));
  await retain();
  const { startObserver } = await import('@trimtab/observer');
  const consumer = await startObserver({
    log,
    state,
    fold,
    metrics,
    logger: logger.child({ worker: 'observer' }),
  });
  setInterval(() => retain().catch((error) => logger.warn(messageOf(error))), RETENTION_INTERVAL_MS).unref();
  return consumer;
}

async function startSinkWorker({ settings, stores, logger, metrics }: Runtime): Promise<Consumer> {
  const [log, warehouse] = [await stores.log(), await stores.warehouse()];
  const { startSink } = await import('@trimtab/sink');
  const [mask, price] = [maskOf(settings), priceOf(settings)];
  // Each partition's batch is an insert of its own, and ClickHouse pays for every insert.
  const lingerMs = settings.mode === 'cluster' ? 500 : 100;
  return startSink({
    log,
    warehouse,
    mask,
    price,
    lingerMs,
    metrics,
    logger: logger.child({ worker: 'sink' }),
  });
}

/** The workers that consume the log. */
export const CONSUMERS = {
  observer: startObserverWorker,
  sink: startSinkWorker,
  curator: startCuratorWorker,
};

export type WorkerName = keyof typeof CONSUMERS | 'api';
