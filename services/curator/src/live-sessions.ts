import {
  cameLive,
  type Event,
  messageOf,
  nowMicros,
  OutageError,
  REMARK_TYPES,
  sessionKey,
  UsageError,
} from '@trimtab/events';
import type { SessionTotals } from '@trimtab/memory';
import { createBaselines } from './baselines.ts';
import { countChildren } from './children.ts';
import type { CuratorOptions } from './options.ts';

const WARNING_PAUSE_MS = 60_000;

/** Gives a function that tells running sessions what only the history knows: their baseline, and their children's use. */
export function informLiveSessions(
  options: CuratorOptions,
  append: (events: readonly Event[]) => Promise<void>,
) {
  const { warehouse, openState, logger } = options;
  const baselines = options.baseline ? createBaselines(warehouse) : undefined;
  let warnedAtMs = 0;

  /** The counts are totals, so the next one makes up for one that is left out. */
  function withoutState(error: unknown): Event[] {
    if (!(error instanceof OutageError || error instanceof UsageError)) throw error;
    if (Date.now() - warnedAtMs < WARNING_PAUSE_MS) return [];
    warnedAtMs = Date.now();
    logger.warn(`budgets that include children are not being counted: ${messageOf(error)}`);
    return [];
  }

  return async function inform(events: readonly Event[], sessions: readonly SessionTotals[]): Promise<void> {
    const now = nowMicros();
    const heard = events.filter(({ type, timestamp }) => !REMARK_TYPES.has(type) && cameLive(timestamp, now));
    const keys = new Set(heard.map(sessionKey));
    const live = sessions.filter((session) => keys.has(sessionKey(session)));

    baselines?.noteChanged(sessions);
    const given = (await baselines?.eventsFor(live.filter(({ status }) => status === 'running'))) ?? [];
    const counted = openState ? await countChildren(warehouse, openState, live).catch(withoutState) : [];
    if (given.length + counted.length > 0) await append([...given, ...counted]);
    baselines?.noteGiven(given);
  };
}
