import { setTimeout as sleep } from 'node:timers/promises';
import { countUnread, type Log, type NewRecord } from '@trimtab/log';

/** An agent that has asked for feedback is taken to be live for this long. */
const LIVE_MS = 30_000;
const MAX_WAIT_MS = 1000;

/** How many records go in at once, and how many may be waiting for the observer then. */
const FULL_SPEED = { records: 1024, backlog: 2048 };
const BESIDE_AGENTS = { records: 128, backlog: 0 };
const SMALL_RECORDS = 32;

/**
 * Local mode has one partition, so an import would stand between a live agent and its feedback.
 * Large appends therefore take turns, in slices that the observer keeps up with. Small ones never wait.
 */
export function createThrottle(log: Log) {
  let liveUntilMs = 0;
  let turn: Promise<unknown> = Promise.resolve();

  const isLive = () => performance.now() < liveUntilMs;
  const backlog = () => countUnread(log, { group: 'observer', topic: 'events' });

  async function appendSlice(records: readonly NewRecord[], from: number): Promise<number> {
    const rate = isLive() ? BESIDE_AGENTS : FULL_SPEED;
    const deadline = performance.now() + MAX_WAIT_MS;
    while ((await backlog()) > rate.backlog && performance.now() < deadline) await sleep(1);
    await log.append('events', records.slice(from, from + rate.records));
    return from + rate.records;
  }

  return {
    noteLiveAgent(): void {
      liveUntilMs = performance.now() + LIVE_MS;
    },

    async append(records: readonly NewRecord[]): Promise<void> {
      if (records.length <= SMALL_RECORDS) return log.append('events', records);
      for (let from = 0; from < records.length; ) {
        const slice = turn.then(() => appendSlice(records, from));
        turn = slice.catch(() => {});
        from = await slice;
      }
    },
  };
}
