// The hook starts before an agent's every step, so this package imports nothing that takes time to load.
// Node's modules are taken without the cost of their ES module wrappers.
import type { JsonObject } from '@trimtab/events';
import { digest, inLetters } from '@trimtab/formats/hook-ids';
import { object } from '@trimtab/formats/light-pick';

export { object, objects, text } from '@trimtab/formats/light-pick';

export const fs = process.getBuiltinModule('node:fs');
export const path = process.getBuiltinModule('node:path');

export const count = (value: unknown): number | undefined =>
  typeof value === 'number' && value >= 0 && value < 2 ** 31 ? Math.round(value) : undefined;

export function parseObject(json: string): JsonObject {
  try {
    return object(JSON.parse(json));
  } catch {
    return {};
  }
}

/** Without an id, as in old versions, two equal calls cannot be told from one, and must not be merged. */
export const callKey = (id: unknown) => (id ? String(id) : `${Date.now()}-${process.pid}`);

/** An agent's own time for something, as ISO 8601 text. Undefined where the server would refuse it. */
export function time(value: unknown): string | undefined {
  const date = new Date(typeof value === 'string' || typeof value === 'number' ? value : Number.NaN);
  return date.getTime() > 0 && date.getUTCFullYear() < 2250 ? date.toISOString() : undefined;
}

/** The text of a string, a part or a list of parts. Media leave a marker that tells one from another. */
export function partsText(content: unknown): string {
  if (typeof content === 'string') return content;
  if (Array.isArray(content)) return content.map(partsText).join('\n');
  const { text: words, inlineData, image_url, data } = object(content);
  if (typeof words === 'string') return words;
  const json = JSON.stringify(content ?? undefined) ?? '';
  return inlineData || image_url || typeof data === 'string' ? `[media ${inLetters(digest(json))}]` : json;
}
