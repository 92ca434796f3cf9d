import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type Event, MAX_MICROS, messageOf, OutageError, sessionKey } from '@trimtab/events';
import { findSummaries, withReturns } from '@trimtab/history';
import { waitUntilRead } from '@trimtab/log';
import { DEFAULT_SILENCE_SECONDS, type Fold, restore, type SessionState } from '@trimtab/observers';
import type { Timer } from '@trimtab/state';
import type { ApiContext } from './context.ts';

// The api watches for silence, since it is what hears the agents: while it is down, none of them is blamed.

const TICK_MS = 2000;
/** A longer gap between two ticks means that the machine slept. */
const MAX_GAP_MS = 30_000;
const TIMERS_AT_ONCE = 500;
/** How far a session's clock may be ahead of ours. */
const SKEW_MS = 60_000;

interface Clock {
  readonly nowMs: number;
  /** Since when events could have reached us without a break. */
  readonly listeningSinceMs: number;
}

/** What follows from a timer that is due: a notice, another look later, or nothing. */
export function decide(
  fold: Fold,
  state: SessionState | undefined,
  { dueMs }: Timer,
  { nowMs, listeningSinceMs }: Clock,
): { notice?: Event; nextMs?: number } {
  const seconds = state && fold.secondsUntilSilent(state);
  if (!state || seconds === undefined) return {};
  const { project, session_id, heard_at_event, time = 0 } = state;
  const heardMs = dueMs - seconds * 1000;
  // Events that came late, as after an outage, set no timer.
  const afterLateEventsMs = time / 1000 > heardMs + SKEW_MS ? time / 1000 + seconds * 1000 : 0;
  const afterDowntimeMs = listeningSinceMs + Math.min(seconds, DEFAULT_SILENCE_SECONDS) * 1000;
  const nextMs = Math.ceil(Math.max(afterLateEventsMs, afterDowntimeMs));
  if (nextMs > nowMs) return { nextMs };
  const silentMs = Math.round(nowMs - heardMs);
  return {
    notice: {
      type: 'silence_noticed',
      project,
      session_id,
      event_id: `trimtab:silence:${heard_at_event}`,
      timestamp: Math.min(time + silentMs * 1000, MAX_MICROS - 1),
      heard_at_event,
      silent_seconds: silentMs / 1000,
    },
  };
}

/** A child that has returned is done, and only its parent's events say so. If they cannot be read, every notice stands. */
async function withoutReturned(
  { warehouse, logger }: ApiContext,
  notices: readonly Event[],
): Promise<readonly Event[]> {
  const returned = new Set<string>();
  try {
    for (const project of new Set(notices.map((notice) => notice.project))) {
      const ids = notices.filter((notice) => notice.project === project).map(({ session_id }) => session_id);
      const running = (await findSummaries(warehouse, project, ids)).filter(
        ({ status }) => status === 'running',
      );
      for (const { session_id, status } of await withReturns(warehouse, project, running))
        if (status !== 'running') returned.add(sessionKey({ project, session_id }));
    }
  } catch (error) {
    if (!(error instanceof OutageError))
      logger.warn(`could not look for children that returned: ${messageOf(error)}`);
  }
  return notices.filter((notice) => !returned.has(sessionKey(notice)));
}

/** Tells the log of each working session that has said nothing for too long. Several apis may do so at once. */
export async function watchForSilence(context: ApiContext, signal: AbortSignal): Promise<void> {
  const { log, state, fold, intake, logger } = context;
  let listeningSinceMs = Date.now();

  async function settleDue(partition: number): Promise<void> {
    for (let more = true; more && !signal.aborted; await nextTurn()) {
      const nowMs = Date.now();
      const due = await state.timers.due(partition, nowMs, TIMERS_AT_ONCE);
      if (due.length === 0) return;
      // What the observer has yet to read may be what these sessions said.
      if (!(await waitUntilRead(log, { group: 'observer', topic: 'events' }, { maxMs: TICK_MS, signal })))
        return;
      const current = await state.timers.due(partition, nowMs, TIMERS_AT_ONCE);
      const loaded = await state.load(current);
      const decided = current.map((timer, at) => {
        const snapshot = loaded[at]?.saved?.snapshot;
        return {
          ...timer,
          ...decide(fold, snapshot ? restore(snapshot, timer.ref) : undefined, timer, {
            nowMs,
            listeningSinceMs,
          }),
        };
      });
      await intake(
        await withoutReturned(
          context,
          decided.flatMap(({ notice }) => notice ?? []),
        ),
      );
      await state.timers.settle(partition, decided);
      more = current.length === TIMERS_AT_ONCE;
    }
  }

  while (!signal.aborted) {
    const restedAtMs = Date.now();
    try {
      await sleep(TICK_MS, undefined, { signal });
      if (Date.now() - restedAtMs > MAX_GAP_MS) listeningSinceMs = Date.now();
      await Promise.all((await log.spans('events')).map(({ partition }) => settleDue(partition)));
    } catch (error) {
      listeningSinceMs = Date.now();
      // The workers report an outage already.
      if (!signal.aborted && !(error instanceof OutageError))
        logger.warn(`could not look for silent sessions: ${messageOf(error)}`);
    }
  }
}
