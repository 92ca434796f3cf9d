import {
  cutText,
  isJsonObject,
  type Json,
  type JsonObject,
  MAX_MICROS,
  type Micros,
  parseTime,
} from '@trimtab/events';
import * as pick from '../pick.ts';

// The values that spans and log records share, whichever encoding they came in.

export type Attributes = Readonly<Record<string, Json | undefined>>;

const MAX_VALUE_DEPTH = 32;
/** V8 hashes a much longer key by its length alone, and many of one length would take quadratic time. */
const MAX_KEY_LENGTH = 16_000;
export const TRACE_ID_BYTES = 16;
export const SPAN_ID_BYTES = 8;

/** How protobufjs decodes a 64-bit integer. */
const isLong = (value: unknown): value is { low: number; high: number } =>
  isJsonObject(value) && typeof value.low === 'number' && typeof value.high === 'number';

export function unwrap(wrapped: JsonObject, depth = 0): Json | undefined {
  if (depth > MAX_VALUE_DEPTH) return undefined;
  // Only own keys: a decoded message inherits a default for each kind of value.
  for (const kind of Object.keys(wrapped)) {
    const value: unknown = wrapped[kind];
    if (value === null) continue;
    if (kind === 'stringValue' || kind === 'boolValue') return value as Json;
    if (kind === 'bytesValue')
      return value instanceof Uint8Array ? Buffer.from(value).toString('base64') : pick.string(value);
    if (kind === 'intValue' || kind === 'doubleValue')
      return isLong(value) ? value.high * 2 ** 32 + (value.low >>> 0) : pick.number(value);
    if (kind === 'arrayValue')
      return pick.objects(pick.object(value).values).map((item) => unwrap(item, depth + 1) ?? null);
    if (kind === 'kvlistValue') return { ...attributesOf(pick.object(value).values, depth + 1) };
  }
  return undefined;
}

export function attributesOf(source: unknown, depth = 0): Attributes {
  if (!Array.isArray(source)) return pick.object(source);
  const attributes: Record<string, Json | undefined> = Object.create(null);
  for (const pair of source) {
    const { key, value } = pick.object(pair);
    if (typeof key === 'string') attributes[cutText(key, MAX_KEY_LENGTH)] = unwrap(pick.object(value), depth);
  }
  return attributes;
}

/** Lower-case hex, from bytes, hex or base64. Undefined for the all-zero id and for anything else. */
export function idOf(value: unknown, bytes: number): string | undefined {
  let hex = '';
  if (value instanceof Uint8Array)
    hex = Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex');
  else if (typeof value === 'string') {
    const digits = /^(?:0x)?([\da-f]+)$/i.exec(value)?.[1];
    // Tempo and Jaeger drop leading zeros.
    hex = digits
      ? digits.toLowerCase().padStart(bytes * 2, '0')
      : Buffer.from(value, 'base64').toString('hex');
  }
  return hex.length === bytes * 2 && /[^0]/.test(hex) ? hex : undefined;
}

export function microsOf(nanos: unknown): Micros | undefined {
  let micros: number | undefined;
  if (isLong(nanos)) micros = Number(((BigInt(nanos.high >>> 0) << 32n) | BigInt(nanos.low >>> 0)) / 1000n);
  else if (typeof nanos === 'number') micros = Math.floor(nanos / 1000);
  else if (typeof nanos === 'string')
    micros = /^\d+$/.test(nanos) ? Number(nanos.slice(0, -3)) : parseTime(nanos);
  return micros !== undefined && micros > 0 && micros < MAX_MICROS ? micros : undefined;
}

/** Only ids and labels are read from a resource. A long one is hashed here, once, and not for each of its spans. */
export function resourceOf(resource: unknown): Attributes {
  const entries = Object.entries(attributesOf(pick.object(resource).attributes));
  return Object.fromEntries(
    entries.map(([key, value]) => [key, typeof value === 'string' ? pick.id(value) : value]),
  );
}
