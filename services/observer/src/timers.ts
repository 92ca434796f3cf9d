import { cameLive, REMARK_TYPES } from '@trimtab/events';
import type { Fold } from '@trimtab/observers';
import type { Timer } from '@trimtab/state';
import type { Applied } from './apply.ts';

/** A silence that is older than this when it is first read, as in a rebuild, is history. */
const MAX_OVERDUE_MS = 3_600_000;

/** When each session of a batch will have been silent for too long. The api looks then. */
export function timersFor(fold: Fold, states: Applied['states']): Timer[] {
  const oldestMs = Date.now() - MAX_OVERDUE_MS;
  return states.flatMap(([{ ref, events }, state]) => {
    const seconds = fold.secondsUntilSilent(state);
    if (seconds === undefined) return [];
    const last = [...events.values()].findLast(({ value }) => !REMARK_TYPES.has(value.type));
    if (!last || !cameLive(last.value.timestamp, last.record.timestampMs * 1000)) return [];
    const dueMs = Math.ceil(last.record.timestampMs + seconds * 1000);
    return dueMs > oldestMs ? { ref, dueMs } : [];
  });
}
