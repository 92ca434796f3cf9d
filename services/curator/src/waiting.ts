import { setTimeout as sleep } from 'node:timers/promises';
import type { Log, PartitionSpan, Topic } from '@trimtab/log';

const FIRST_POLL_MS = 10;
const MAX_POLL_MS = 250;

export interface Goal {
  readonly group: string;
  readonly topic: Topic;
  readonly spans: readonly PartitionSpan[];
}

/** Waits until a group has read these spans, and tells whether it did in time. */
export async function waitUntilRead(
  log: Log,
  { group, topic, spans }: Goal,
  maxMs: number,
  signal: AbortSignal,
): Promise<boolean> {
  const deadline = performance.now() + maxMs;
  for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(2 * pollMs, MAX_POLL_MS)) {
    const positions = await log.positions(group, topic);
    if (spans.every(({ partition, start, end }) => Math.max(start, positions.get(partition) ?? 0) >= end))
      return true;
    if (performance.now() >= deadline) return false;
    await sleep(pollMs, undefined, { signal });
  }
}
