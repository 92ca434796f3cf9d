import { setTimeout as sleep } from 'node:timers/promises';
import type { Log, PartitionSpan, Topic } from './log.ts';

const FIRST_POLL_MS = 2;

export interface Goal {
  readonly group: string;
  readonly topic: Topic;
  /** Default: all that the topic holds now. */
  readonly spans?: readonly PartitionSpan[];
}

/** How many records a group has yet to read. */
export async function countUnread(log: Log, { group, topic, spans }: Goal): Promise<number> {
  const all = spans ?? (await log.spans(topic));
  const positions = await log.positions(group, topic);
  return all.reduce(
    (sum, { partition, start, end }) =>
      sum + Math.max(0, end - Math.max(start, positions.get(partition) ?? 0)),
    0,
  );
}

export interface WaitOptions {
  readonly maxMs: number;
  /** The pause between two looks doubles up to this. Default 250. */
  readonly maxPollMs?: number;
  readonly signal?: AbortSignal;
}

/** Waits until a group has reached its goal, and tells whether it did in time. */
export async function waitUntilRead(
  log: Log,
  goal: Goal,
  { maxMs, maxPollMs = 250, signal }: WaitOptions,
): Promise<boolean> {
  const deadline = performance.now() + maxMs;
  const fixed = { ...goal, spans: goal.spans ?? (await log.spans(goal.topic)) };
  for (
    let pollMs = FIRST_POLL_MS;
    (await countUnread(log, fixed)) > 0;
    pollMs = Math.min(2 * pollMs, maxPollMs)
  ) {
    if (performance.now() >= deadline) return false;
    await sleep(pollMs, undefined, { signal });
  }
  return true;
}
