import type { Json, JsonObject } from '@trimtab/events';
import type { Mask } from './mask.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Gives the masked form of each key, string and number in turn. */
type NextScalar = () => string | number;

function rebuildObject(object: JsonObject, next: NextScalar): JsonObject {
  const entries = new Map<string, Json>();
  let changed = false;
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    const maskedKey = next() as string;
    const masked = rebuild(value, next);
    changed ||= maskedKey !== key || masked !== value;
    // Two keys can become one marker, and neither's value may be lost.
    entries.set(entries.has(maskedKey) ? `${maskedKey} #${entries.size + 1}` : maskedKey, masked);
  }
  return changed ? Object.fromEntries(entries) : object;
}

function rebuild(value: Json, next: NextScalar): Json {
  if (typeof value === 'string' || Number.isFinite(value)) return next();
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value)) return rebuildObject(value as JsonObject, next);
  const items = value.map((item) => rebuild(item, next));
  return items.some((item, at) => item !== value[at]) ? items : value;
}

/**
 * Masks a value by masking its JSON text, so that it makes no difference in which of the two forms a secret comes.
 * Unchanged parts are shared.
 */
export function maskJson<T extends Json | undefined>(value: T, mask: Mask): T {
  if (value === undefined) return value;
  if (typeof value === 'string') return mask(value) as T;
  // In a list, a bare number is JSON text to the mask too.
  const text = JSON.stringify(typeof value === 'number' ? [value] : value);
  const masked = mask(text);
  if (masked === text) return value;
  const scalars = masked.match(STRING_OR_NUMBER) ?? [];
  let at = 0;
  return rebuild(value, () => JSON.parse(scalars[at++] as string)) as T;
}
