import { checkEvent } from '../event-json.ts';
import { type EventConverters, FIELDS } from '../fields.ts';
import type { Fields } from '../record-converter.ts';
import { type AvroRecord, recordOf, splitEventSchema } from '../schema.ts';
import { EVENT_SCHEMA } from '../schemas.generated.ts';
import type { Micros } from '../time.ts';
import type { Assessment, Event } from '../types.generated.ts';

// A datum is a record as Avro holds it: an event's body is nested, and JSON values are text.

const { events, assessment } = FIELDS.avro;

/** avsc calls into Node to write the default of each field that is missing, but not for one that is null. */
const nullsOf = ({ fields }: AvroRecord): Fields =>
  Object.fromEntries(fields.filter((field) => field.default === null).map(({ name }) => [name, null]));

const BLANK_EVENT = {
  ...nullsOf(EVENT_SCHEMA),
  type: '',
  untimed: false,
  session_id: '',
  project: undefined,
};
const BLANK_BODIES = new Map(
  splitEventSchema(EVENT_SCHEMA).bodies.map((body) => [body.name, nullsOf(recordOf(body) as AvroRecord)]),
);

export function eventToDatum(event: Event): Fields {
  const { envelope, body } = events.get(event.type) as EventConverters;
  const datum = envelope.write({ ...BLANK_EVENT }, event);
  datum.type = event.type;
  datum.untimed = event.timestamp === undefined;
  datum[event.type] = body.write({ ...BLANK_BODIES.get(event.type) }, event);
  return datum;
}

/** Gives undefined for a type newer than this reader. */
export function eventFromDatum(datum: Fields, eventId: () => string, timestamp: Micros): Event | undefined {
  const type = datum.type as string;
  const converters = events.get(type);
  if (!converters) return undefined;
  const event = converters.body.read(
    converters.envelope.read({ type }, datum),
    (datum[type] ?? {}) as Fields,
  );
  checkEvent(event);
  event.event_id ??= eventId();
  if (!datum.untimed) event.timestamp ??= timestamp;
  return event as unknown as Event;
}

export function assessmentToDatum(value: Assessment): Fields {
  return assessment.write({}, value);
}

export function assessmentFromDatum(datum: Fields): Assessment {
  return assessment.read({}, datum) as unknown as Assessment;
}
