import { cameLive, REMARK_TYPES } from '@trimtab/events';
import { type Fold, RETIRED_AFTER_MS } from '@trimtab/observers';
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

/** When each session of a batch that has ended is to be retired. The api does that. */
export function endingsFor(states: Applied['states']): Timer[] {
  const nowMs = Date.now();
  return states.flatMap(([{ ref, events }, { ended }]) => {
    const last = ended && [...events.values()].at(-1);
    // A producer sets its record's time, so it may be anything.
    return last
      ? { ref, dueMs: Math.max(nowMs, Math.min(nowMs, last.record.timestampMs) + RETIRED_AFTER_MS) }
      : [];
  });
}
