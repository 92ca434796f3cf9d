import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError, UsageError } from '@trimtab/events';
import { countUnread, type Log, type Topic } from '@trimtab/log';
import { clearViews } from '@trimtab/warehouse';
import type { Runtime } from './runtime.ts';
import { prepareStores } from './serve.ts';
import { CONSUMERS } from './workers.ts';

type View = 'state' | 'warehouse';
/** A worker's group has the worker's name. */
type Worker = keyof typeof CONSUMERS;

export interface RebuildOptions {
  readonly only?: View;
  readonly force?: boolean;
  readonly wait: boolean;
}

// In this order: each may read what the one before it writes.
const FILLED_BY: Record<View, readonly Worker[]> = { state: ['observer'], warehouse: ['sink', 'curator'] };
const READS: Record<Worker, readonly Topic[]> = {
  observer: ['events'],
  sink: ['events', 'assessments'],
  curator: ['events'],
};
const POLL_MS = 200;

/** Runs a worker until it has read what its topics hold now. */
async function catchUp(
  runtime: Runtime,
  log: Log,
  worker: Worker,
  onProgress: (share: number) => void,
): Promise<void> {
  const goals = await Promise.all(
    READS[worker].map(async (topic) => ({ topic, spans: await log.spans(topic) })),
  );
  const total = goals.flatMap(({ spans }) => spans).reduce((sum, { start, end }) => sum + end - start, 0);

  async function unread(): Promise<number> {
    let count = 0;
    for (const goal of goals) count += await countUnread(log, { ...goal, group: worker });
    return count;
  }

  const consumer = await CONSUMERS[worker](runtime);
  if (!consumer) return;
  const failed = new Promise<never>((_, reject) => consumer.done.catch(reject));
  for (let left = total; left > 0; onProgress(1 - left / total)) {
    await Promise.race([sleep(POLL_MS), failed]);
    left = await unread().catch((error) => (error instanceof OutageError ? left : Promise.reject(error)));
  }
  await consumer.stop();
}

/** Safe to cut short once the views are empty: the workers then fill them when they next start. */
export async function rebuild(
  runtime: Runtime,
  { only, force, wait }: RebuildOptions,
  onProgress: (percent: number) => void,
): Promise<{ views: View[]; records: number }> {
  const { settings, stores } = runtime;
  if (settings.mode === 'local' && !existsSync(settings.data)) {
    throw new UsageError(`There is no data folder at ${settings.data}. Name one with --data.`);
  }
  const log = await stores.log();
  // A mistaken namespace fails here, before any topic is made for it.
  await log.ping();
  await prepareStores(runtime);
  const spans = await log.spans('events');
  const dropped = spans.reduce((sum, { start }) => sum + start, 0);
  if (dropped > 0 && !force) {
    throw new UsageError(
      `The log has dropped its oldest ${dropped} records, so a rebuild would lose what they held. Add --force to go on.`,
    );
  }

  const views: View[] = only ? [only] : ['state', 'warehouse'];
  const workers = views.flatMap((view) => FILLED_BY[view]);
  // First, because it fails while a worker runs, and because reading again into a full view does no harm.
  for (const worker of workers) await log.forget(worker);
  if (views.includes('state')) await (await stores.state()).clear();
  if (views.includes('warehouse')) await clearViews(await stores.warehouse());

  for (const [index, worker] of wait ? workers.entries() : []) {
    await catchUp(runtime, log, worker, (share) =>
      onProgress(Math.floor((100 * (index + share)) / workers.length)),
    );
  }
  return { views, records: spans.reduce((sum, { start, end }) => sum + end - start, 0) };
}
