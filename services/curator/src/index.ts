import { messageOf } from '@trimtab/events';
import type { Consumer } from '@trimtab/log';
import { indexColouredTurns, type JobKind, kindOf } from '@trimtab/memory';
import { followLog } from './follow-log.ts';
import { createCounters } from './metrics.ts';
import type { CuratorOptions } from './options.ts';
import { startWork } from './work.ts';

export { createEndpointEmbedder } from './models/endpoint-embedder.ts';
export { createLocalEmbedder } from './models/local-embedder.ts';
export { DEFAULT_MODEL } from './models/model-files.ts';
export { createSummaryWriter } from './models/summary-writer.ts';
export { type Models, processNow } from './process.ts';
export type { CuratorOptions };

/** Indexes turns, learns lessons, captures finished sessions as trajectories, and processes them. */
export async function startCurator(options: CuratorOptions): Promise<Consumer> {
  const counters = createCounters(options.metrics);
  const stopping = new AbortController();
  const { signal } = stopping;
  const work: Partial<Record<JobKind, ReturnType<typeof startWork>>> = {};
  const follower = await followLog(options, {
    counters,
    signal,
    onQueued: (job) => work[kindOf(job)]?.wake(job.due_at),
  });
  if (options.captureIdleMs !== undefined) work.capture = startWork('capture', options, counters, signal);
  if (options.processInBackground) work.process = startWork('process', options, counters, signal);

  const upgrading = indexColouredTurns(options.warehouse, signal).catch((error) => {
    if (!signal.aborted)
      options.logger.warn(
        `coloured words of old turns will be indexed at the next start: ${messageOf(error)}`,
      );
  });

  const parts = [follower, ...Object.values(work)];
  return {
    done: Promise.all(parts.map(({ done }) => done)).then(() => {}),
    problem: () => parts.map((part) => part.problem()).find(Boolean),
    async stop() {
      stopping.abort();
      await Promise.allSettled([follower.stop(), upgrading, ...parts.map(({ done }) => done)]);
    },
  };
}
