import { InvalidDataError } from './errors.ts';
import { type EventConverters, FIELDS } from './fields.ts';
import { DEFAULT_PROJECT } from './ids.ts';
import { isJsonObject } from './json.ts';
import { type EventType, FIXED_WORDS } from './meaning.ts';
import type { Field, Fields } from './record-converter.ts';
import type { Micros } from './time.ts';
import type { Assessment, Budget, Event } from './types.generated.ts';
import { quote, readBoolean, readFields } from './values.ts';

export type EventOf<T extends EventType> = Extract<Event, { type: T }>;

/** ISO 8601 text, or seconds or milliseconds since 1970. */
export type TimeJson = string | number;
export type BudgetJson = Omit<Budget, 'deadline'> & { readonly deadline?: TimeJson };

type RequiredKey =
  'type' | 'session_id' | 'name' | 'role' | 'slug' | 'reply' | 'outcome' | 'rating' | 'trajectory_id';
type ValueJson<Key, Value> = Key extends 'timestamp' ? TimeJson : Key extends 'budget' ? BudgetJson : Value;
type JsonOf<E> = E extends Event
  ? Pick<E, keyof E & RequiredKey> & { [K in Exclude<keyof E, RequiredKey>]?: ValueJson<K, E[K]> } & {
      untimed?: boolean;
    }
  : never;

/** The flat form of an event that HTTP and .jsonl files carry. */
export type EventJson<T extends EventType = EventType> = JsonOf<EventOf<T>>;
export type AssessmentJson = Omit<Assessment, 'timestamp'> & { readonly timestamp: string | null };

/** What stands in for the fields that a sender left out. */
export interface Filling {
  eventId(): string;
  /** Left out for files: an event without a time then stays without one. */
  readonly timestamp?: Micros;
  readonly project?: string;
}

const { common, events, assessment } = FIELDS.json;
const attributes = common.find(({ name }) => name === 'attributes') as Field;

export const EVENT_TYPES = [...events.keys()] as EventType[];

const KNOWN_KEYS = new Map(
  [...events].map(([type, { body }]) => [
    type,
    new Set(['type', 'untimed', ...[...common, ...body.fields].map((f) => f.name)]),
  ]),
);

/** Checks an event's JSON form and gives the event. Throws InvalidDataError, which names the field. */
export function parseEvent(json: unknown, filling: Filling): Event {
  if (!isJsonObject(json)) throw new InvalidDataError('', 'an event must be a JSON object');
  const converters = events.get(json.type as string);
  if (!converters) {
    const problem = json.type == null ? 'is required' : `${quote(json.type)} is not known`;
    throw new InvalidDataError('type', `${problem}; the types are ${EVENT_TYPES.join(', ')}`);
  }
  const event = converters.body.read(converters.envelope.read({ type: json.type }, json), json);
  keepUnknownFields(event, json);
  checkEvent(event);
  event.event_id ??= filling.eventId();
  if (!json.project && filling.project) event.project = filling.project;
  const untimed = json.untimed != null && readBoolean(json.untimed, 'untimed');
  if (!untimed && filling.timestamp !== undefined) event.timestamp ??= filling.timestamp;
  return event as unknown as Event;
}

/** The rules that the schema cannot state. */
export function checkEvent(event: Fields): void {
  const fixed = FIXED_WORDS[event.type as EventType];
  if (!fixed) return;
  const [field, words] = fixed;
  if (!words.includes(event[field] as string)) {
    const choices = `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
    throw new InvalidDataError(field, `must be ${choices}, not ${quote(event[field])}`);
  }
  if ((event.score as number) > 1)
    throw new InvalidDataError('score', `must be a number from 0 to 1, not ${event.score}`);
}

/** Fields that we do not know move into `attributes`, so that a newer sender loses nothing. */
function keepUnknownFields(event: Fields, json: Readonly<Fields>): void {
  const known = KNOWN_KEYS.get(event.type as string) as Set<string>;
  let unknown: [string, unknown][] | undefined;
  for (const key in json) {
    if (known.has(key) || json[key] === undefined) continue;
    unknown ??= [];
    unknown.push([key, json[key]]);
  }
  if (!unknown) return;
  event.attributes = attributes.read(
    { ...Object.fromEntries(unknown), ...(event.attributes as object) },
    'attributes',
  );
}

/** The inverse of parseEvent. The default project and empty lists are left out. */
export function eventToJson(event: Event): EventJson {
  const { envelope, body } = events.get(event.type) as EventConverters;
  // Deleting a key would make the object slow to read and to write out.
  const json = envelope.write(
    { type: event.type },
    event.project === DEFAULT_PROJECT ? { ...event, project: undefined } : event,
  );
  if (event.timestamp === undefined) json.untimed = true;
  body.write(json, event);
  if ('scope' in event && event.scope.length === 0) delete json.scope;
  return json as EventJson;
}

export function parseAssessment(json: unknown): Assessment {
  return assessment.read({}, readFields(json, 'assessment')) as unknown as Assessment;
}

export function assessmentToJson(value: Assessment): AssessmentJson {
  const json = assessment.write({}, value);
  json.timestamp ??= null;
  return json as unknown as AssessmentJson;
}
