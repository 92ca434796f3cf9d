import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Assessment, SEVERITY_RANK, sessionKey } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import type { StoredRecord } from '@trimtab/log';
import { matches } from '@trimtab/observers';
import { type Alarm, type TimedAssessment, toAlarm } from './alarm.ts';
import type { Ledger, Outcome } from './ledger.ts';
import { MAX_AGE_MS } from './limits.ts';
import type { NotifierOptions, Receiver } from './options.ts';
import { isImported, isRebuilt, isRefolded, type Published } from './origin.ts';
import { isBehind, type Session, sessionsOf } from './sessions.ts';
import { type Rebuild, recentRebuilds, type Watermark } from './watermarks.ts';

/** On a dead letter: the receiver that refused it, and the only one to get it when it is sent again. */
export const REFUSED_BY = 'refused-by';

/** An alarm that is yet to be delivered. */
export interface Pending extends Published {
  readonly alarm: Alarm;
}

export interface Selection {
  readonly pending: Pending[];
  readonly skipped: { readonly outcome: Outcome; readonly value?: Assessment }[];
}

const isTimed = (value: Assessment): value is TimedAssessment => value.timestamp !== undefined;

/** Decides which records a receiver is to be told of. It changes nothing, so a batch may be read again. */
export function createSelector(
  receiver: Receiver,
  options: NotifierOptions,
  ledger: Ledger,
  atStart: Watermark,
) {
  const { log, state } = options;
  const { name, match, severity } = receiver;
  const codec = createAssessmentCodec(log.schemas);

  function skipByRecord(record: StoredRecord, value: Assessment): Outcome | undefined {
    const refusedBy = record.headers?.[REFUSED_BY]?.toString();
    if (refusedBy !== undefined) return refusedBy === name ? undefined : 'filtered';
    if (SEVERITY_RANK[value.severity] < SEVERITY_RANK[severity]) return 'filtered';
    if (!matches({ project: match.project }, { project: value.project, agent_id: undefined, labels: {} }))
      return 'filtered';
    if (ledger.isSettled(value)) return 'duplicate';
    return record.timestampMs - (value.timestamp ?? 0) / 1000 > MAX_AGE_MS ? 'history' : undefined;
  }

  async function skipBySession(
    published: Published,
    session: Session | undefined,
    rebuilds: readonly Rebuild[],
  ): Promise<Outcome | undefined> {
    // With the state lost for good, a needless alarm is better than a missing one.
    if (!session) return undefined;
    if (!session.state) return 'erased';
    if (published.record.headers?.[REFUSED_BY]) return undefined;
    if (!matches(match, session.state)) return 'filtered';
    if (isBehind(session, published.value)) return undefined;
    if (isRefolded(published, session, atStart)) return 'duplicate';
    if (await isImported(log, published, session)) return 'history';
    for (const rebuild of rebuilds) if (await isRebuilt(log, published, session, rebuild)) return 'duplicate';
    return ledger.isRepeat(published.value) ? 'repeat' : undefined;
  }

  return async function select(records: readonly StoredRecord[], giveUp: AbortSignal): Promise<Selection> {
    const { accepted, rejected } = await codec.decode(records);
    // The sink dead-letters these.
    const selection: Selection = { pending: [], skipped: rejected.map(() => ({ outcome: 'unreadable' })) };
    const candidates = new Map<string, Published>();
    for (const { record, value } of accepted) {
      const outcome = candidates.has(value.assessment_id) ? 'duplicate' : skipByRecord(record, value);
      // Only events from a file have no time.
      if (outcome || !isTimed(value)) selection.skipped.push({ outcome: outcome ?? 'history', value });
      else candidates.set(value.assessment_id, { record, value });
    }
    if (candidates.size === 0) return selection;

    const assessments = Array.from(candidates.values(), ({ value }) => value);
    const sessions = await sessionsOf(options, assessments, giveUp);
    const rebuilds = await recentRebuilds(state);
    for (const published of candidates.values()) {
      await nextTurn();
      giveUp.throwIfAborted();
      const { value } = published;
      const session = sessions.get(sessionKey(value));
      const outcome = await skipBySession(published, session, rebuilds);
      if (outcome) selection.skipped.push({ outcome, value });
      else
        selection.pending.push({ ...published, alarm: toAlarm(value, session?.state ?? undefined, options) });
    }
    return selection;
  };
}
