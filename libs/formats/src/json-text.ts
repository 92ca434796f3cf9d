import { isJsonObject } from '@trimtab/events';

/** JSON.stringify compares each object with all that enclose it, and runs out of stack where JSON.parse does not. */
const MAX_TEXT_DEPTH = 256;

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (depth >= MAX_TEXT_DEPTH) return true;
  for (const part of Array.isArray(value) ? value : Object.values(value)) {
    if (isTooDeep(part, depth + 1)) return true;
  }
  return false;
}

export function jsonText(value: unknown, replacer?: (key: string, value: unknown) => unknown): string {
  return isTooDeep(value, 0) ? '[nested too deeply]' : (JSON.stringify(value, replacer) ?? '');
}

/** A replacer that makes the text the same however the keys were ordered. */
export function sortKeys(_key: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
