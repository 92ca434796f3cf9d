// The hook starts before an agent's every step, so this package imports nothing that takes time to load.
// Node's modules are taken without the cost of their ES module wrappers.
import type { JsonObject } from '@trimtab/events';

export const fs = process.getBuiltinModule('node:fs');
export const path = process.getBuiltinModule('node:path');

export const object = (value: unknown): JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};

export const text = (value: unknown): string | undefined =>
  typeof value === 'string' && value ? value : undefined;

export const count = (value: unknown): number | undefined =>
  typeof value === 'number' && value >= 0 && value < 2 ** 31 ? Math.round(value) : undefined;

export function parseObject(json: string): JsonObject {
  try {
    return object(JSON.parse(json));
  } catch {
    return {};
  }
}

/** A short name for any text that is safe as a file's name: two 32-bit FNV-style hashes, as node:crypto is slow to load. */
export function digest(source: string): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < source.length; i++) {
    a = Math.imul(a ^ source.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ source.charCodeAt(i), 0x85ebca6b) ^ (b >>> 15);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
