import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '@trimtab/log';

/** More records than this in one look are a burst. */
const BURST_RECORDS = 200;
const LOOK_MS = 250;
const MAX_BURST_WAIT_MS = 20_000;

/**
 * Indexing costs several times what storing does. So in local mode it waits while events pour in or the sink
 * has a backlog, and they can be queried sooner. The function that this gives does the waiting.
 */
export function burstWaiter(log: Log, signal: AbortSignal): () => Promise<void> {
  let lastEnd = 0;
  return async () => {
    const deadline = performance.now() + MAX_BURST_WAIT_MS;
    while (performance.now() < deadline) {
      const end = (await log.spans('events'))[0]?.end ?? 0;
      const stored = (await log.positions('sink', 'events')).get(0) ?? 0;
      const busy = end - Math.min(lastEnd, stored) > BURST_RECORDS;
      lastEnd = end;
      if (!busy) return;
      await sleep(LOOK_MS, undefined, { signal });
    }
  };
}
