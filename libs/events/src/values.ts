import { InvalidDataError } from './errors.ts';
import { isJsonObject, type Json } from './json.ts';
import { cutText, LIMITS } from './limits.ts';
import { MAX_MICROS, type Micros, parseTime } from './time.ts';

// Each reader checks one value and gives its normal form. Reading a normal form again changes nothing,
// so an event is the same whether it was folded inline or has been through intake and the log.

const MAX_INT = 2 ** 31 - 1;
// Far above any real count, and low enough that sums stay exact.
const MAX_LONG = 1e12;

function refuse(path: string, expected: string, value: unknown): never {
  const shown = typeof value === 'object' ? (Array.isArray(value) ? 'a list' : 'an object') : quote(value);
  throw new InvalidDataError(path, `must be ${expected}, not ${value === null ? 'null' : shown}`);
}

export function quote(value: unknown): string {
  if (typeof value !== 'string') return typeof value === 'object' && value ? 'an object' : String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
}

export function readId(value: unknown, path: string): string {
  if (typeof value !== 'string') refuse(path, 'a string', value);
  if (value.length > LIMITS.idLength) {
    throw new InvalidDataError(path, `is ${value.length} characters long; the limit is ${LIMITS.idLength}`);
  }
  return value.toWellFormed();
}

export function readName(value: unknown, path: string): string {
  if (typeof value !== 'string') refuse(path, 'a string', value);
  return cutText(value, LIMITS.nameLength).toWellFormed();
}

/** A version or a flag is taken as its text, and a label without a value is left out. */
export function readLabels(value: unknown, path: string): Record<string, string> {
  const { count, nameLength, valueLength } = LIMITS.labels;
  const pairs = Object.entries(readFields(value, path)).filter(([, text]) => text != null);
  if (pairs.length > count)
    throw new InvalidDataError(path, `has ${pairs.length} pairs; the limit is ${count}`);
  return Object.fromEntries(
    pairs.map(([name, text]) => {
      if (name.length === 0 || name.length > nameLength)
        throw new InvalidDataError(
          path,
          `must have names of 1 to ${nameLength} characters, not ${quote(name)}`,
        );
      if (typeof text === 'object') refuse(`${path}.${name}`, 'a string', text);
      return [name.toWellFormed(), cutText(String(text), valueLength).toWellFormed()];
    }),
  );
}

/** Tools often return objects, so any JSON is taken, as its text. */
export function readText(value: unknown, path: string): string {
  if (typeof value === 'string') return cutText(value, LIMITS.textLength).toWellFormed();
  measure(value, path, 0);
  return cutText(JSON.stringify(value), LIMITS.textLength);
}

export function readJson(value: unknown, path: string): Json {
  const text = textOver(value, path, LIMITS.textLength);
  if (text === undefined) return value as Json;
  return cutText(typeof value === 'string' ? value : text, LIMITS.textLength).toWellFormed();
}

export function objectReader(maxLength: number) {
  return (value: unknown, path: string): Json => {
    if (!isJsonObject(value)) refuse(path, 'an object', value);
    const text = textOver(value, path, maxLength);
    if (text === undefined) return value;
    throw new InvalidDataError(path, `is ${text.length} characters of JSON; the limit is ${maxLength}`);
  };
}

/** The value's JSON text if that is longer than the limit. Most values are cleared without being written out. */
function textOver(value: unknown, path: string, maxLength: number): string | undefined {
  if (measure(value, path, 0) <= maxLength) return undefined;
  const text = JSON.stringify(value);
  return text.length > maxLength ? text : undefined;
}

/** An upper bound on the length of the value's JSON text. It also enforces the nesting limit. */
function measure(value: unknown, path: string, depth: number): number {
  if (typeof value === 'string') return value.length * 6 + 3;
  if (typeof value !== 'object' || value === null) return 25;
  if (depth >= LIMITS.jsonDepth)
    throw new InvalidDataError(path, `is nested deeper than ${LIMITS.jsonDepth} levels`);
  let length = 3;
  if (Array.isArray(value)) for (const item of value) length += measure(item, path, depth + 1);
  else
    for (const key in value)
      length += key.length * 6 + 3 + measure(value[key as keyof object], path, depth + 1);
  return length;
}

export function readBoolean(value: unknown, path: string): boolean {
  return typeof value === 'boolean' ? value : refuse(path, 'true or false', value);
}

function countReader(max: number) {
  return (value: unknown, path: string): number =>
    typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max
      ? Math.abs(value)
      : refuse(path, `a whole number from 0 to ${max}`, value);
}

export const readInt = countReader(MAX_INT);
export const readLong = countReader(MAX_LONG);

export function readAmount(value: unknown, path: string): number {
  return typeof value === 'number' && value >= 0 && value <= MAX_LONG
    ? value
    : refuse(path, `a number from 0 to ${MAX_LONG}`, value);
}

export function readNumber(value: unknown, path: string): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : refuse(path, 'a number', value);
}

export function readTime(value: unknown, path: string): Micros {
  return parseTime(value) ?? refuse(path, 'an ISO 8601 time or a Unix time, from 1970 to 2249', value);
}

export function readMicros(value: unknown, path: string): Micros {
  return typeof value === 'number' && value >= 0 && value < MAX_MICROS
    ? value
    : refuse(path, 'microseconds since 1970, before the year 2250', value);
}

export function readList(value: unknown, path: string): readonly unknown[] {
  if (!Array.isArray(value)) refuse(path, 'a list', value);
  if (value.length > LIMITS.listLength) {
    throw new InvalidDataError(path, `has ${value.length} items; the limit is ${LIMITS.listLength}`);
  }
  return value;
}

export function readFields(value: unknown, path: string): Readonly<Record<string, unknown>> {
  return isJsonObject(value) ? value : refuse(path, 'an object', value);
}
