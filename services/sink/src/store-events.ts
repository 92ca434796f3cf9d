import {
  type Event,
  groupBySession,
  HOUSEKEEPING_TYPES,
  type SessionShare,
  sessionKey,
} from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { findStored, insertSessions, loadSessions, type SessionRow } from '@trimtab/history';
import { type Batch, createSlicer, deadLetter, type StoredRecord } from '@trimtab/log';
import { eraseSessions, findErased } from '@trimtab/warehouse';
import { appendEvents, type NewEvent } from './append-events.ts';
import type { Outcomes, Store } from './metrics.ts';
import { type SinkOptions, SLICE } from './options.ts';
import { SeenIds } from './seen-ids.ts';
import { type CachedRows, SessionCache } from './session-cache.ts';
import { createSessionLock, findSharing } from './split-sessions.ts';

/** A batch's events, by `sessionKey`. */
type Sessions = Map<string, SessionShare<{ readonly record: StoredRecord; readonly value: Event }>>;

/** What the slices of one batch share. */
interface BatchWork {
  readonly batch: Batch;
  readonly cached: CachedRows;
  /** Carried out together at the end, since each time rewrites the tables. */
  readonly erasures: Event[];
}

const refsOf = (sessions: Sessions) => new Map([...sessions].map(([key, { ref }]) => [key, ref]));

/** `onSplit` is told of each session whose events come by more than one partition. */
export function createEventStore(
  options: SinkOptions,
  onSplit: (session_id: string, records: number) => void,
): Store {
  const { log, warehouse } = options;
  const codec = createEventCodec(log.schemas);
  const forEachSlice = createSlicer(codec, SLICE);
  const seenIds = new SeenIds();
  const cache = new SessionCache();
  const withSessions = createSessionLock();

  /** Gives how many records were dropped. */
  async function dropErased(sessions: Sessions, { erasures }: BatchWork): Promise<number> {
    const erased = [...erasures, ...(await findErased(warehouse, [...refsOf(sessions).values()]))];
    let dropped = 0;
    for (const key of erased.map(sessionKey)) {
      dropped += sessions.get(key)?.count ?? 0;
      sessions.delete(key);
      seenIds.forget(key);
    }
    return dropped;
  }

  /** Gives how many records were dropped, with those that repeat one of the same batch. */
  async function dropRepeats(sessions: Sessions, rows: Map<string, SessionRow>): Promise<number> {
    const doubtful: Event[] = [];
    let dropped = 0;
    for (const [key, { events, repeats }] of sessions) {
      dropped += repeats;
      for (const [eventId, { value }] of events)
        if (seenIds.mayHave(key, rows.get(key)?.event_count ?? 0, eventId)) doubtful.push(value);
    }
    for (const stored of await findStored(warehouse, doubtful)) {
      const key = sessionKey(stored);
      // A row beyond the session's count was left by a crash, and has yet to be counted.
      if (stored.event_index > (rows.get(key)?.event_count ?? 0)) continue;
      if (sessions.get(key)?.events.delete(stored.event_id)) dropped++;
    }
    return dropped;
  }

  function rememberIds(
    stored: readonly NewEvent[],
    rows: Map<string, SessionRow>,
    split: readonly string[],
  ): void {
    const idsOf = new Map([...rows.keys()].map((key) => [key, [] as string[]]));
    for (const { key, value } of stored) idsOf.get(key)?.push(value.event_id);
    for (const [key, { event_count, ended_at }] of rows) {
      const eventIds = idsOf.get(key) ?? [];
      if (ended_at !== null) seenIds.forget(key);
      else seenIds.add(key, event_count - eventIds.length, eventIds);
    }
    for (const key of split) seenIds.forget(key);
  }

  async function storeSessions(sessions: Sessions, work: BatchWork): Promise<Outcomes> {
    const { batch, cached } = work;
    const erased = await dropErased(sessions, work);
    const refs = refsOf(sessions);
    const sharing = await findSharing(warehouse, batch, refs);
    const rows = cached.read([...refs.keys()].filter((key) => !sharing.shared.has(key)));
    const unknown = [...refs].filter(([key]) => !rows.has(key)).map(([, ref]) => ref);
    for (const [key, row] of await loadSessions(warehouse, unknown)) rows.set(key, row);
    const existed = new Set(rows.keys());
    const repeat = await dropRepeats(sessions, rows);
    const events = [...sessions].flatMap(([key, session]) =>
      Array.from(session.events.values(), ({ record, value }): NewEvent => ({ key, record, value })),
    );

    // A session's row is what makes its events count. A crash before it is written leaves rows that the next
    // try makes again, the same in every column. A crash after it makes repeats of them, and the row is written
    // once more, in case the tables that copy it were missed.
    const { refused, hung } = await appendEvents(options, events, rows);
    await deadLetter(log, 'events', [...refused, ...hung]);
    const split = await sharing.reconcile(rows, existed);
    if (rows.size > 0) await insertSessions(warehouse, [...rows.values()]);
    await sharing.finish();

    const stored = events.filter(({ eventIndex }) => eventIndex !== undefined);
    rememberIds(stored, rows, split);
    cached.update(rows);
    for (const session of split.flatMap((key) => sessions.get(key) ?? []))
      onSplit(session.ref.session_id, session.count);
    return { stored: stored.length, refused: refused.length, hung: hung.length, repeat, erased };
  }

  async function storeSlice(records: readonly StoredRecord[], work: BatchWork): Promise<Outcomes> {
    // The observer worker dead-letters what cannot be read.
    const { accepted, rejected, passedOver } = await codec.decode(records);
    const housekeeping = accepted
      .map(({ value }) => value)
      .filter(({ type }) => HOUSEKEEPING_TYPES.has(type));
    for (const event of housekeeping) if (event.type === 'session_erased') work.erasures.push(event);
    const sessions = groupBySession(accepted.filter(({ value }) => !HOUSEKEEPING_TYPES.has(value.type)));
    return {
      ...(await withSessions(sessions, () => storeSessions(sessions, work))),
      housekeeping: housekeeping.length,
      unknown_type: passedOver,
      unreadable: rejected.length,
    };
  }

  return async function storeEvents(batch, onStored) {
    const work: BatchWork = { batch, cached: cache.open(batch), erasures: [] };
    await forEachSlice(batch.records, (slice) => storeSlice(slice, work).then(onStored));
    await eraseSessions(warehouse, work.erasures);
    work.cached.finish();
  };
}
