import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError, UsageError } from '@trimtab/events';
import { countUnread, type Log } from '@trimtab/log';
import { groupsFilling, prepareStores, resetViews } from './migrations.ts';
import type { Runtime } from './runtime.ts';
import { startWorker } from './start-worker.ts';
import { VIEW_NAMES, type View } from './views.ts';
import { startWatchdog } from './watchdog.ts';
import { type Group, WORKERS } from './workers.ts';

export interface RebuildOptions {
  readonly only?: View;
  readonly force?: boolean;
  readonly wait: boolean;
}

const POLL_MS = 200;

/** Runs a worker until it has read what its topics hold now. */
async function catchUp(
  runtime: Runtime,
  log: Log,
  worker: Group,
  onProgress: (share: number) => void,
): Promise<void> {
  const goals = await Promise.all(
    WORKERS[worker].topics.map(async (topic) => ({ topic, spans: await log.spans(topic) })),
  );
  const total = goals.flatMap(({ spans }) => spans).reduce((sum, { start, end }) => sum + end - start, 0);

  async function unread(): Promise<number> {
    let count = 0;
    for (const goal of goals) count += await countUnread(log, { ...goal, group: worker });
    return count;
  }

  const consumer = await startWorker(runtime, worker);
  const failed = new Promise<never>((_, reject) => consumer.done.catch(reject));
  for (let left = total; left > 0; onProgress(1 - left / total)) {
    await Promise.race([sleep(POLL_MS), failed]);
    left = await unread().catch((error) => (error instanceof OutageError ? left : Promise.reject(error)));
  }
  await consumer.stop();
}

/** Safe to cut short anywhere: `prepareStores` finishes the emptying, and the workers the filling. */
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

  const views = only ? [only] : VIEW_NAMES;
  const workers = groupsFilling(views);
  await resetViews(stores, views);
  startWatchdog();

  for (const [index, worker] of wait ? workers.entries() : []) {
    await catchUp(runtime, log, worker, (share) =>
      onProgress(Math.floor((100 * (index + share)) / workers.length)),
    );
  }
  return { views, records: spans.reduce((sum, { start, end }) => sum + end - start, 0) };
}
