import { deriveId, isJsonObject, type Json, type JsonObject, LIMITS } from '@trimtab/events';
import { parseJson } from './input/records.ts';

export { text } from './content.ts';
export { jsonText } from './json-text.ts';

// Other programs' files drift from version to version. A value of the wrong type reads as a missing one,
// so that it costs one field and not the whole event.

const NOTHING: JsonObject = Object.freeze({});
const MAX_AMOUNT = 1e12;

export function object(value: unknown): JsonObject {
  return isJsonObject(value) ? value : NOTHING;
}

export function objects(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isJsonObject) : [];
}

export function string(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function number(value: unknown): number | undefined {
  const parsed = typeof value === 'string' && value.trim() ? Number(value) : value;
  return typeof parsed === 'number' && Number.isFinite(parsed) ? parsed : undefined;
}

export function amount(value: unknown): number | undefined {
  const parsed = number(value);
  return parsed !== undefined && parsed >= 0 && parsed <= MAX_AMOUNT ? parsed : undefined;
}

export function count(value: unknown): number | undefined {
  const parsed = amount(value);
  return parsed === undefined ? undefined : Math.round(parsed);
}

export function millisOfSeconds(value: unknown): number | undefined {
  const seconds = amount(value);
  return seconds === undefined ? undefined : amount(Math.round(seconds * 1e6) / 1000);
}

/** Some gateways put a whole signature into a call's id; one that long is replaced by its hash. */
export function id(value: unknown): string | undefined {
  const text = typeof value === 'number' ? String(value) : string(value);
  return text !== undefined && text.length > LIMITS.idLength ? deriveId(text) : text;
}

/** The object or list in JSON text. Anything else stays as it is. */
export function unpacked(value: Json | undefined): Json | undefined {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  return (parseJson(value) as Json | undefined) ?? value;
}

/** What a person typed in a message: attachments and an editor's context come in the parts before it. */
export function typedText(parts: readonly JsonObject[]): string {
  return parts.map((part) => string(part.text)).findLast(Boolean) ?? '';
}
