import type { Json, JsonObject } from '@trimtab/events';
import { TELLING_END } from './secret-values.ts';
import type { Mask } from './spans.ts';

const MAY_TELL = new RegExp(`(?:${TELLING_END})$`, 'i');
// Smaller numbers are counts. Larger ones may be a card's, or match a user's pattern.
const MIN_MASKED_NUMBER = 100_000;

/** Shows the mask the pair as JSON spells it, so that the mask alone decides what a key gives away. */
function maskUnderKey(key: string, text: string, mask: Mask): string {
  const pair = JSON.stringify({ [key]: text });
  const masked = mask(pair);
  return masked === pair ? text : (Object.values(JSON.parse(masked))[0] as string);
}

function maskObject(object: JsonObject, mask: Mask): JsonObject {
  // Headers, variables and attributes often come as {name, value}.
  const label = object.name ?? object.key;
  let entries: Map<string, Json | undefined> | undefined;
  const keys = Object.keys(object);
  for (const [at, key] of keys.entries()) {
    const value = maskValue(object[key], mask, key === 'value' && typeof label === 'string' ? label : key);
    const maskedKey = mask(key);
    if (!entries && value === object[key] && maskedKey === key) continue;
    entries ??= new Map(keys.slice(0, at).map((earlier) => [earlier, object[earlier]]));
    // Two keys can become one marker, and neither's value may be lost.
    entries.set(entries.has(maskedKey) ? `${maskedKey} #${at + 1}` : maskedKey, value);
  }
  return entries ? Object.fromEntries(entries) : object;
}

function maskValue(value: Json | undefined, mask: Mask, key: string): Json | undefined {
  if (typeof value === 'string' || typeof value === 'number') {
    const tells = MAY_TELL.test(key);
    if (
      typeof value === 'number' &&
      !(Number.isInteger(value) && value >= (tells ? 1000 : MIN_MASKED_NUMBER))
    )
      return value;
    const text = String(value);
    const masked = mask(tells ? maskUnderKey(key, text, mask) : text);
    return masked === text ? value : masked;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value)) return maskObject(value as JsonObject, mask);
  // In a command's arguments, a flag names the item after it.
  const items = value.map((item, at) => {
    const previous: Json | undefined = value[at - 1];
    return maskValue(
      item,
      mask,
      typeof previous === 'string' && /^--[\w-]+$/.test(previous) ? previous : key,
    ) as Json;
  });
  return items.some((item, at) => item !== value[at]) ? items : value;
}

/** Masks every string and key, and values under telling keys such as `password`. Unchanged parts are shared. */
export function maskJson<T extends Json | undefined>(value: T, mask: Mask): T {
  return maskValue(value, mask, '') as T;
}
