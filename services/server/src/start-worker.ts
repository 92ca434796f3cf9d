import { OutageError, UsageError } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { type Consumer, guardAgainstPoison } from '@trimtab/log';
import { blamesData, WarehouseError } from '@trimtab/warehouse';
import { Counter } from 'prom-client';
import type { Runtime } from './runtime.ts';
import { VIEWS } from './views.ts';
import { type Group, WORKERS } from './workers.ts';

const blamesStore = (error: unknown) =>
  error instanceof OutageError ||
  error instanceof UsageError ||
  (error instanceof WarehouseError && !blamesData(error));

function poisonCounter({ metrics }: Runtime): Counter {
  const name = 'trimtab_poison_records_total';
  const help = 'Records that were dead-lettered because a worker kept dying on them.';
  return (
    (metrics.getSingleMetric(name) as Counter | undefined) ??
    new Counter({ name, help, labelNames: ['group'], registers: [metrics] })
  );
}

export const countPoison = (runtime: Runtime, group: string) => poisonCounter(runtime).inc({ group });

export async function startWorker(runtime: Runtime, group: Group): Promise<Consumer> {
  const { view, load } = WORKERS[group];
  const log = await runtime.stores.log();
  const logger = runtime.logger.child({ worker: group });
  // Writing a marker shows that the view's store answers.
  const markers = await VIEWS[view].markers(runtime.stores);
  const codec = createEventCodec(log.schemas);
  const ping = () => Promise.all([log.ping(), codec.register()]);
  const { mainThread } = runtime;
  // Registered before it first counts.
  if (!mainThread) poisonCounter(runtime);
  const onPoison = () => (mainThread ? mainThread.countPoison(group) : countPoison(runtime, group));
  const inTurn = mainThread?.inTurn;
  const guard = guardAgainstPoison({ log, logger, group, markers, ping, blamesStore, onPoison, inTurn });
  const { start } = await load();
  return start({ ...runtime, logger }, guard);
}
