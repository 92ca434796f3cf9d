import { hash } from 'node:crypto';
import { types } from 'node:util';
import type { Json } from '@trimtab/events';

const MAX_DEPTH = 48;
/** Objects that share their children can unfold into far more values than they hold. */
const MAX_VALUES = 100_000;

export function isError(value: unknown): value is Error {
  return types.isNativeError(value) || (!types.isProxy(value) && value instanceof Error);
}

/** A shallow copy that is safe to read. What cannot be read is left out. */
export function readable<Fields extends object>(fields: Fields | undefined): Fields {
  const copy: Partial<Fields> = {};
  try {
    for (const key in fields) {
      try {
        copy[key] = fields[key];
      } catch {}
    }
  } catch {}
  return copy as Fields;
}

/** The text of anything thrown. It has no stack, which would make equal failures look different. */
export function errorText(error: unknown): string {
  const json = toJson(error);
  return typeof json === 'string' ? json : (JSON.stringify(json) ?? '');
}

/** A copy of any value as plain JSON. It never throws: what JSON cannot hold becomes a short description. */
export function toJson(root: unknown): Json | undefined {
  const parents: object[] = [];
  let valuesLeft = MAX_VALUES;

  function copy(value: unknown): Json | undefined {
    valuesLeft--;
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== 'object') return undefined;
    if (parents.includes(value)) return '[circular]';
    if (parents.length >= MAX_DEPTH) return '[too deep]';
    parents.push(value);
    try {
      return copyObject(value);
    } catch {
      return '[unreadable]';
    } finally {
      parents.pop();
    }
  }

  function copyObject(value: object): Json | undefined {
    if (Object.getPrototypeOf(value) !== Object.prototype) {
      if (Array.isArray(value) || types.isSet(value) || types.isMap(value)) return copyList(value);
      if (isError(value)) return `${value.name}: ${value.message}`;
      if (ArrayBuffer.isView(value))
        return describeBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      if (types.isAnyArrayBuffer(value)) return describeBytes(new Uint8Array(value));
      if (types.isRegExp(value)) return String(value);
    }
    if ('toJSON' in value && typeof value.toJSON === 'function') return copy(value.toJSON());
    const fields: Record<string, Json> = {};
    for (const key of Object.keys(value)) {
      // The top level is always whole, since an event's own fields stand there.
      if (valuesLeft <= 0 && parents.length > 1) return { ...fields, '...': '[too large]' };
      const json = copyField(value, key);
      if (json === undefined) continue;
      if (key === '__proto__') Object.defineProperty(fields, key, { value: json, enumerable: true });
      else fields[key] = json;
    }
    return fields;
  }

  function copyField(owner: object, key: string): Json | undefined {
    if (parents.length === 1) valuesLeft = Math.max(valuesLeft, 1000);
    try {
      return copy(owner[key as keyof object]);
    } catch {
      return '[unreadable]';
    }
  }

  function copyList(items: Iterable<unknown>): Json {
    const list: Json[] = [];
    for (const item of items) {
      if (valuesLeft <= 0) return [...list, '[too large]'];
      list.push(copy(item) ?? null);
    }
    return list;
  }

  return copy(root);
}

/** With a digest, so that observers can tell whether two binary results are the same. */
function describeBytes(bytes: Uint8Array): string {
  return `[${bytes.length} bytes, sha256 ${hash('sha256', bytes).slice(0, 16)}]`;
}
