import { type Event, HOUSEKEEPING_TYPES, sessionKey } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { deadLetter, type StoredRecord } from '@trimtab/log';
import { eraseSessions, findErased } from '@trimtab/warehouse';
import { appendEvent } from './event-row.ts';
import { insertRows, type SourcedRow } from './insert-rows.ts';
import { findStored, loadSessions } from './look-ups.ts';
import { maskEvent } from './mask-event.ts';
import type { Outcomes } from './metrics.ts';
import { receivedAt, type SinkOptions } from './options.ts';
import { SeenIds } from './seen-ids.ts';
import { newSession, type SessionRow } from './session-row.ts';

interface Arrival {
  readonly record: StoredRecord;
  readonly value: Event;
}

/** One session's part of a batch, by event id. The first of each id is the one kept. */
interface Run {
  readonly first: Arrival;
  readonly arrivals: Map<string, Arrival>;
  count: number;
}

function groupBySession(arrivals: readonly Arrival[]): Map<string, Run> {
  const runs = new Map<string, Run>();
  for (const arrival of arrivals) {
    const key = sessionKey(arrival.value);
    const run = runs.get(key) ?? { first: arrival, arrivals: new Map(), count: 0 };
    if (run.count++ === 0) runs.set(key, run);
    if (!run.arrivals.has(arrival.value.event_id)) run.arrivals.set(arrival.value.event_id, arrival);
  }
  return runs;
}

const sessionsOf = (runs: Map<string, Run>) => [...runs.values()].map(({ first }) => first.value);

export function createEventStore({ log, warehouse, mask, price }: SinkOptions) {
  const codec = createEventCodec(log.schemas);
  const seenIds = new SeenIds();

  /** Gives how many events were dropped. */
  async function dropErased(runs: Map<string, Run>): Promise<number> {
    let dropped = 0;
    for (const key of (await findErased(warehouse, sessionsOf(runs))).map(sessionKey)) {
      dropped += runs.get(key)?.count ?? 0;
      runs.delete(key);
      seenIds.forget(key);
    }
    return dropped;
  }

  async function dropRepeats(runs: Map<string, Run>, sessions: Map<string, SessionRow>): Promise<void> {
    const doubtful: Event[] = [];
    for (const [key, { event_count }] of sessions) {
      for (const [eventId, { value }] of runs.get(key)?.arrivals ?? []) {
        if (seenIds.mayHave(key, event_count, eventId)) doubtful.push(value);
      }
    }
    for (const stored of await findStored(warehouse, doubtful)) {
      const key = sessionKey(stored);
      // A row beyond the session's count was left by a crash, and has yet to be counted.
      if (stored.event_index <= (sessions.get(key)?.event_count ?? 0))
        runs.get(key)?.arrivals.delete(stored.event_id);
    }
  }

  async function append(runs: Map<string, Run>): Promise<{ stored: number; refused: number }> {
    if (runs.size === 0) return { stored: 0, refused: 0 };
    const sessions = await loadSessions(warehouse, sessionsOf(runs));
    await dropRepeats(runs, sessions);
    const rows: SourcedRow[] = [];
    for (const [key, { first, arrivals }] of runs) {
      const session = sessions.get(key) ?? newSession(first.value, receivedAt(first.record));
      sessions.set(key, session);
      for (const { record, value } of arrivals.values()) {
        rows.push({ record, row: appendEvent(session, maskEvent(value, mask), receivedAt(record), price) });
      }
    }
    // A session's row is what makes its events count. A crash before it is written leaves rows that the next
    // try makes again, the same in every column. A crash after it makes repeats of them, and the row is written
    // once more, in case the tables that copy it were missed.
    const refused = await insertRows(warehouse, 'stored_events', rows);
    await deadLetter(log, 'events', refused);
    await warehouse.insert('stored_sessions', [...sessions.values()]);
    for (const [key, { event_count }] of sessions) {
      const eventIds = [...(runs.get(key)?.arrivals.keys() ?? [])];
      seenIds.add(key, event_count - eventIds.length, eventIds);
    }
    return { stored: rows.length - refused.length, refused: refused.length };
  }

  return async function storeEvents(records: readonly StoredRecord[]): Promise<Outcomes> {
    // The observer worker dead-letters what cannot be read.
    const { accepted, rejected, passedOver } = await codec.decode(records);
    const erasures = accepted
      .filter(({ value }) => value.type === 'session_erased')
      .map(({ value }) => value);
    await eraseSessions(warehouse, erasures);
    const arrivals = accepted.filter(({ value }) => !HOUSEKEEPING_TYPES.has(value.type));
    const runs = groupBySession(arrivals);
    const erased = await dropErased(runs);
    const { stored, refused } = await append(runs);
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
