import { setTimeout as sleep } from 'node:timers/promises';
import type { Log, Topic } from '@trimtab/log';

const MAX_WAIT_MS = 2000;
const POLL_MS = 5;

/** Waits until everything now in the log has been folded and stored, or gives up quietly after two seconds. */
export async function settle(log: Log): Promise<void> {
  const deadline = performance.now() + MAX_WAIT_MS;

  async function drained(topic: Topic, groups: readonly string[]): Promise<void> {
    const spans = await log.spans(topic);
    for (const group of groups) {
      while (performance.now() < deadline) {
        const positions = await log.positions(group, topic);
        if (spans.every(({ partition, start, end }) => (positions.get(partition) ?? start) >= end)) break;
        await sleep(POLL_MS);
      }
    }
  }

  await drained('events', ['observer', 'sink']);
  await drained('assessments', ['sink']);
}
