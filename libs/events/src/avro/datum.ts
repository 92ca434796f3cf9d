import { checkEvent } from '../event-json.ts';
import { FIELDS, type Field, type Fields, readInto, writeInto } from '../fields.ts';
import type { Micros } from '../time.ts';
import type { Assessment, Event } from '../types.generated.ts';

// A datum is a record as Avro holds it: an event's body is nested, and JSON values are text.

const { envelope, bodies, assessment } = FIELDS.avro;

export function eventToDatum(event: Event): Fields {
  const datum = writeInto({ type: event.type, untimed: event.timestamp === undefined }, event, envelope);
  datum[event.type] = writeInto({}, event, bodies.get(event.type) as Field[]);
  return datum;
}

/** Gives undefined for a type newer than this reader. */
export function eventFromDatum(datum: Fields, eventId: () => string, timestamp: Micros): Event | undefined {
  const type = datum.type as string;
  const body = bodies.get(type);
  if (!body) return undefined;
  const event = readInto(readInto({ type }, datum, envelope), (datum[type] ?? {}) as Fields, body, '');
  checkEvent(event);
  event.event_id ??= eventId();
  if (!datum.untimed) event.timestamp ??= timestamp;
  return event as unknown as Event;
}

export function assessmentToDatum(value: Assessment): Fields {
  return writeInto({}, value, assessment);
}

export function assessmentFromDatum(datum: Fields): Assessment {
  return readInto({}, datum, assessment) as unknown as Assessment;
}
