import {
  type Event,
  groupBySession,
  HOUSEKEEPING_TYPES,
  type SessionShare,
  sessionKey,
} from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { appendEvent, findStored, loadSessions, newSession, type SessionRow } from '@trimtab/history';
import { type Batch, deadLetter, type StoredRecord } from '@trimtab/log';
import { afterStep } from '@trimtab/log/scheduler';
import { maskEvent } from '@trimtab/mask';
import { eraseSessions, findErased } from '@trimtab/warehouse';
import { insertRows, type SourcedRow } from './insert-rows.ts';
import type { Outcomes } from './metrics.ts';
import { receivedAt, type SinkOptions } from './options.ts';
import { SeenIds } from './seen-ids.ts';
import { SessionCache } from './session-cache.ts';

interface Arrival {
  readonly record: StoredRecord;
  readonly value: Event;
}

type Runs = Map<string, SessionShare<Arrival>>;

export function createEventStore({ log, warehouse, mask, price }: SinkOptions) {
  const codec = createEventCodec(log.schemas);
  const seenIds = new SeenIds();
  const cache = new SessionCache();

  /** Gives how many events were dropped. */
  async function dropErased(runs: Runs): Promise<number> {
    let dropped = 0;
    for (const key of (
      await findErased(
        warehouse,
        [...runs.values()].map(({ ref }) => ref),
      )
    ).map(sessionKey)) {
      dropped += runs.get(key)?.count ?? 0;
      runs.delete(key);
      seenIds.forget(key);
    }
    return dropped;
  }

  async function dropRepeats(runs: Runs, sessions: Map<string, SessionRow>): Promise<void> {
    const doubtful: Event[] = [];
    for (const [key, { event_count }] of sessions) {
      for (const [eventId, { value }] of runs.get(key)?.events ?? []) {
        if (seenIds.mayHave(key, event_count, eventId)) doubtful.push(value);
      }
    }
    for (const stored of await findStored(warehouse, doubtful)) {
      const key = sessionKey(stored);
      // A row beyond the session's count was left by a crash, and has yet to be counted.
      if (stored.event_index <= (sessions.get(key)?.event_count ?? 0))
        runs.get(key)?.events.delete(stored.event_id);
    }
  }

  /** Adds the rows of the other sessions to those known, and counts the events into them. */
  async function append(
    runs: Runs,
    sessions: Map<string, SessionRow>,
  ): Promise<{ stored: number; refused: number }> {
    if (runs.size === 0) return { stored: 0, refused: 0 };
    const unknown = [...runs].filter(([key]) => !sessions.has(key)).map(([, { ref }]) => ref);
    for (const [key, session] of await loadSessions(warehouse, unknown)) sessions.set(key, session);
    await dropRepeats(runs, sessions);
    const before = new Map(sessions);
    // Each row is encoded as it is made, so that none outlives a garbage collection.
    function* makeRows(): Generator<SourcedRow> {
      for (const [key, { events }] of runs) {
        let session = before.get(key);
        session &&= { ...session };
        for (const { record, value } of events.values()) {
          session ??= newSession(value, receivedAt(record));
          yield { record, row: appendEvent(session, maskEvent(value, mask), receivedAt(record), price) };
        }
        if (session) sessions.set(key, session);
      }
    }
    await afterStep();
    // A session's row is what makes its events count. A crash before it is written leaves rows that the next
    // try makes again, the same in every column. A crash after it makes repeats of them, and the row is written
    // once more, in case the tables that copy it were missed.
    const refused = await insertRows(warehouse, 'stored_events', makeRows);
    await deadLetter(log, 'events', refused);
    await warehouse.insert('stored_sessions', [...sessions.values()]);
    for (const [key, { event_count, ended_at }] of sessions) {
      const eventIds = [...(runs.get(key)?.events.keys() ?? [])];
      if (ended_at !== null) seenIds.forget(key);
      else seenIds.add(key, event_count - eventIds.length, eventIds);
    }
    const count = [...runs.values()].reduce((sum, { events }) => sum + events.size, 0);
    return { stored: count - refused.length, refused: refused.length };
  }

  return async function storeEvents(batch: Batch): Promise<Outcomes> {
    await afterStep();
    // The observer worker dead-letters what cannot be read.
    const { accepted, rejected, passedOver } = await codec.decode(batch.records);
    const erasures = accepted
      .filter(({ value }) => value.type === 'session_erased')
      .map(({ value }) => value);
    await eraseSessions(warehouse, erasures);
    const arrivals = accepted.filter(({ value }) => !HOUSEKEEPING_TYPES.has(value.type));
    const runs = groupBySession(arrivals);
    const erased = await dropErased(runs);
    const { rows, keep } = cache.open(batch, runs.keys());
    const { stored, refused } = await append(runs, rows);
    keep(rows);
    return {
      stored,
      refused,
      erased,
      repeat: arrivals.length - stored - refused - erased,
      housekeeping: accepted.length - arrivals.length,
      unknown_type: passedOver,
      unreadable: rejected.length,
    };
  };
}
