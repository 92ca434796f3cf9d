import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, OutageError } from '@trimtab/events';
import { restore, retiredSnapshot } from '@trimtab/observers';
import type { ApiOptions } from './context.ts';

const TICK_MS = 10_000;
/** A few milliseconds' work. */
const SESSIONS_AT_ONCE = 100;

type Stores = Pick<ApiOptions, 'state' | 'fold'>;

/** Retires some of a partition's sessions that are due, and says whether there may be more. */
export async function retireSome(
  { state, fold }: Stores,
  partition: number,
  nowMs: number,
): Promise<boolean> {
  const due = await state.endings.due(partition, nowMs, SESSIONS_AT_ONCE);
  if (due.length === 0) return false;
  const { offset: publishedBefore } = await state.checkpoint(partition);
  const loaded = await state.load(due);
  const sessions = due.map((timer, at) => {
    const saved = loaded[at]?.saved;
    // Its latest events are still in the observer's hands, with assessments that may not be published yet.
    const isBusy = saved?.partition === partition && saved.offset >= publishedBefore;
    return { ...timer, saved, nextMs: isBusy ? nowMs + TICK_MS : undefined };
  });
  await state.retire(
    sessions.flatMap(({ ref, saved, nextMs }) => {
      if (!saved?.snapshot || saved.partition !== partition || nextMs) return [];
      const session = restore(saved.snapshot, ref);
      return session.ended ? { ref, saved, snapshot: retiredSnapshot(fold.retire(session)) } : [];
    }),
  );
  await state.endings.settle(partition, sessions);
  return due.length === SESSIONS_AT_ONCE;
}

/** Shrinks the state of each session an hour after its end. Several apis may do so at once. */
export async function retireEndedSessions(options: ApiOptions, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      await sleep(TICK_MS, undefined, { signal });
      const retireAll = async ({ partition }: { partition: number }) => {
        while (!signal.aborted && (await retireSome(options, partition, Date.now())));
      };
      await Promise.all((await options.log.spans('events')).map(retireAll));
    } catch (error) {
      // The workers report an outage already.
      if (!signal.aborted && !(error instanceof OutageError))
        options.logger.warn(`could not retire sessions that have ended: ${messageOf(error)}`);
    }
  }
}
