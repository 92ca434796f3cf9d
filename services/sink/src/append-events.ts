import type { Event } from '@trimtab/events';
import {
  appendEvent,
  deleteEvents,
  fillTraces,
  findStored,
  insertEvents,
  newSession,
  type SessionRow,
} from '@trimtab/history';
import { forEachWithinTimeLimit, hungOn, type Refusal, type StoredRecord } from '@trimtab/log';
import { maskEvent } from '@trimtab/mask';
import { errorPattern } from '@trimtab/memory/errors';
import { insertAllowed } from './insert-rows.ts';
import { receivedAt, type SinkOptions } from './options.ts';

/** An event that is not a repeat. */
export interface NewEvent {
  readonly key: string;
  readonly record: StoredRecord;
  readonly value: Event;
  masked?: Event;
  /** Of a failed tool call. */
  errorPattern?: string;
  /** Its place in the session, once its row is stored. */
  eventIndex?: number;
}

/** An insert that a view refused may have left rows behind, numbered as if every event would count. */
async function deleteUncounted({ warehouse }: SinkOptions, events: readonly NewEvent[]): Promise<void> {
  const idOf = ({ project, session_id, event_id }: Pick<Event, 'project' | 'session_id' | 'event_id'>) =>
    JSON.stringify([project, session_id, event_id]);
  const indexes = new Map(events.map(({ value, eventIndex }) => [idOf(value), eventIndex]));
  const stored = await findStored(
    warehouse,
    events.map(({ value }) => value),
  );
  await deleteEvents(
    warehouse,
    stored.filter((row) => indexes.has(idOf(row)) && indexes.get(idOf(row)) !== row.event_index),
  );
}

/** The sessions whose trace was named by a start that was not their first event. */
function tracedLate(events: readonly NewEvent[], sessions: Map<string, SessionRow>): SessionRow[] {
  const lateStarts = events.filter(
    ({ value, eventIndex = 0 }) => value.type === 'session_started' && value.trace_id && eventIndex > 1,
  );
  return [...new Set(lateStarts.map(({ key }) => key))].flatMap((key) => sessions.get(key) ?? []);
}

/** Masks and stores the events, and counts those whose rows went in into `sessions`. Gives the others. */
export async function appendEvents(
  options: SinkOptions,
  events: readonly NewEvent[],
  sessions: Map<string, SessionRow>,
): Promise<{ refused: Refusal[]; hung: Refusal[] }> {
  const { warehouse, mask, price } = options;

  async function insert(part: readonly NewEvent[]): Promise<void> {
    const counted = new Map<string, SessionRow>();
    const indexes: number[] = [];
    // Each row is encoded as it is made, so that none outlives a garbage collection.
    function* makeRows() {
      for (const { key, record, value, masked, errorPattern } of part) {
        const session = counted.get(key) ?? {
          ...(sessions.get(key) ?? newSession(value, receivedAt(record))),
        };
        counted.set(key, session);
        yield appendEvent(session, masked as Event, receivedAt(record), price, errorPattern);
        indexes.push(session.event_count);
      }
    }
    await insertEvents(warehouse, makeRows());
    for (const [key, session] of counted) sessions.set(key, session);
    for (const [at, event] of part.entries()) event.eventIndex = indexes[at];
  }

  const hung = await forEachWithinTimeLimit(events, (event) => {
    const masked = maskEvent(event.value, mask);
    event.masked = masked;
    if (masked.type === 'tool_invoked' && !masked.success) event.errorPattern = errorPattern(masked.output);
  });
  const refused = await insertAllowed(
    events.filter((event) => !hung.includes(event)),
    insert,
  );
  if (refused.length > 0) await deleteUncounted(options, events);
  await fillTraces(warehouse, tracedLate(events, sessions));
  return { refused, hung: hung.map(({ record }) => hungOn('sink', record)) };
}
