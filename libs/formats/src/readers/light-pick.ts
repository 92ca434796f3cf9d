// For the rules that readers share with hooks. A hook starts before an agent's every step, and pick.ts is slow to load.
import type { JsonObject } from '@trimtab/events';

/** Reads one number, and gives undefined for a bad one. */
export type Count = (value: unknown) => number | undefined;

/** Gives the text of a content block, or a marker for an attachment. */
export type Render = (block: unknown) => string;

export const object = (value: unknown): JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};

export const objects = (value: unknown): JsonObject[] => (Array.isArray(value) ? value.map(object) : []);

export const text = (value: unknown): string | undefined =>
  typeof value === 'string' && value ? value : undefined;
