import { type EventJson, parseEvent } from './event-json.ts';
import { isJsonObject, type Json, type JsonObject } from './json.ts';
import { cutText, LIMITS } from './limits.ts';
import { type AvroField, recordOf, splitEventSchema } from './schema.ts';
import { EVENT_SCHEMA } from './schemas.generated.ts';
import type { Event } from './types.generated.ts';
import { readJson, readLabels, readName, readText } from './values.ts';

// Intake refuses what it cannot keep whole, and tells the sender. An event that has grown since, as by masking,
// has no sender to tell, so it is cut.

/** A value with less room than this is left out, since little but the marker would remain. */
const MIN_VALUE_LENGTH = 100;
const LEFT_OUT_KEY = '[... cut ...]';
/** What a list may take, with room in the record for attributes and a text of three bytes a character. */
const MAX_LIST_BYTES = LIMITS.eventBytes - 4 * (LIMITS.attributesLength + LIMITS.textLength);

const jsonLength = (value: Json | undefined) => JSON.stringify(value ?? null).length;

/** The value as text, cut so that its JSON takes at most `room`. Escapes make that longer than the text. */
function cutValue(value: Json | undefined, room: number): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  let length = Math.min(room, text.length);
  while (jsonLength(cutText(text, length)) > room) length = Math.floor(length * 0.9);
  return cutText(text, length);
}

/** Keeps short entries whole, and shares the remaining room among the long ones. */
function cutObject(object: JsonObject, maxLength: number): JsonObject {
  if (jsonLength(object) <= maxLength) return object;
  const entries = Object.entries(object).map(([key, value]) => {
    const keyLength = jsonLength(key) + ':,'.length;
    return { key, value, keyLength, length: keyLength + jsonLength(value), isKept: true };
  });
  let room = maxLength - MIN_VALUE_LENGTH;
  let remaining = entries.length;
  for (const entry of entries.toSorted((a, b) => a.length - b.length)) {
    const share = Math.max(Math.floor(room / remaining--), entry.keyLength + MIN_VALUE_LENGTH);
    if (entry.length > share) entry.value = cutValue(entry.value, share - entry.keyLength);
    const length = entry.keyLength + jsonLength(entry.value);
    entry.isKept = length <= room;
    if (entry.isKept) room -= length;
  }
  const kept = entries.filter(({ isKept }) => isKept).map(({ key, value }) => [key, value]);
  if (kept.length < entries.length)
    kept.push([LEFT_OUT_KEY, `${entries.length - kept.length} keys left out`]);
  return Object.fromEntries(kept);
}

function cutList(list: readonly Json[]): readonly Json[] {
  if (!list.every((item) => typeof item === 'string')) return list;
  const names = list.map((item) => readName(item, ''));
  const bytes = names.reduce((sum, name) => sum + Buffer.byteLength(name), 0);
  if (bytes <= MAX_LIST_BYTES) return names;
  return names.map((name) => cutText(name, Math.floor(MAX_LIST_BYTES / 3 / names.length)));
}

function cutLabels(labels: JsonObject): JsonObject {
  const pairs = Object.entries(labels).map(([name, text]) => [cutText(name, LIMITS.labels.nameLength), text]);
  return readLabels(Object.fromEntries(pairs), '');
}

function fitField({ name, kind }: AvroField, value: Json): Json {
  if (name === 'labels') return cutLabels(value as JsonObject);
  if (kind === 'id') return value;
  if (kind === 'text') return readText(value, '');
  if (kind === 'json') return readJson(value, '');
  if (kind && isJsonObject(value))
    return cutObject(value, kind === 'object' ? LIMITS.attributesLength : LIMITS.documentLength);
  if (Array.isArray(value)) return cutList(value);
  return typeof value === 'string' ? readName(value, '') : value;
}

const { envelope, bodies } = splitEventSchema(EVENT_SCHEMA);
const FIELDS = new Map(bodies.map((body) => [body.name, [...envelope, ...(recordOf(body)?.fields ?? [])]]));

/** The event, in either form, with each field that is past its limit cut to it. */
export function fitToLimits<T extends Event | EventJson>(event: T): T {
  const fitted = { ...event } as unknown as Record<string, Json | undefined>;
  for (const field of FIELDS.get(event.type) ?? []) {
    const value = fitted[field.name];
    if (value !== undefined && value !== null) fitted[field.name] = fitField(field, value);
  }
  return fitted as unknown as T;
}

/** Reads an event from the tables. A row of version 1 may hold one that masking has made invalid. */
export function parseStoredEvent(json: unknown): Event {
  const event = fitToLimits(json as EventJson);
  // A user's pattern could match inside a reply. An acknowledgement claims the least.
  const hasMaskedReply = event.type === 'feedback_replied' && event.reply.includes('[masked ');
  return parseEvent(hasMaskedReply ? { ...event, reply: 'acknowledge' } : event, { eventId: () => '' });
}
