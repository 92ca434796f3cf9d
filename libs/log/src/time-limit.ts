import { setTimeout as sleep } from 'node:timers/promises';
import { createContext, Script } from 'node:vm';
import type { Refusal } from './dead-letters.ts';
import type { StoredRecord } from './log.ts';

const TIME_LIMIT_MS = 3000;
/** The first try may have begun late in its time, or the process may have been paused. */
const TRIES = 2;
const PAUSE_MS = 100;

// A script's timeout is the only way in which Node can stop a loop on its own thread.
const script = new Script('work()');
let context: { work?: () => void } | undefined;

function finishesInTime(work: () => void, timeout: number): boolean {
  context ??= createContext({});
  context.work = work;
  try {
    script.runInContext(context, { timeout });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    context.work = undefined;
  }
}

/**
 * Does synchronous work on each item in turn, and gives the items on which it hung. The work can be stopped at any
 * statement, even its last, and is then begun again on the same item. So it must be safe to repeat.
 */
export async function forEachWithinTimeLimit<T>(
  items: readonly T[],
  work: (item: T) => void,
  limitMs = TIME_LIMIT_MS,
): Promise<T[]> {
  const hung: T[] = [];
  let index = 0;
  let stopped = { index: -1, times: 0 };
  const workOnRest = () => {
    for (; index < items.length; index++) work(items[index] as T);
  };
  while (index < items.length && !finishesInTime(workOnRest, limitMs)) {
    stopped = { index, times: stopped.index === index ? stopped.times + 1 : 1 };
    if (stopped.times === TRIES) {
      hung.push(items[index] as T);
      index++;
    }
    // Heartbeats and requests have waited all this time.
    await sleep(PAUSE_MS);
  }
  return hung;
}

export function hungOn(worker: string, record: StoredRecord): Refusal {
  const detail = `the ${worker} hung on this record ${TRIES} times, and was stopped after ${TIME_LIMIT_MS / 1000} s`;
  return { record, reason: 'worker_hung', detail };
}
