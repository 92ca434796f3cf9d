import { isJsonObject, type Json, parseTime } from '@trimtab/events';
import * as pick from '../pick.ts';

// A reader takes a value of the wrong type for a missing one. A shape finds such values, so that the user hears of them.

/** Calls `warn` for each part of the value that a reader cannot use. */
export type Shape = (value: Json, path: string, warn: (reason: string) => void) => void;

const MAX_SHOWN_LENGTH = 40;
const USAGE_FIELD = /tokens?$|^tokens_|cost(?:_usd)?$|^(?:input|output|prompt|completion|cached|total)$/i;

function shown(value: Json): string {
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'an object';
  return JSON.stringify(typeof value === 'string' ? value.slice(0, MAX_SHOWN_LENGTH) : value);
}

const expecting =
  (expected: string, fits: (value: Json) => boolean): Shape =>
  (value, path, warn) => {
    if (value !== '' && !fits(value))
      warn(`${path} must be ${expected}, not ${shown(value)}; it was left out`);
  };

export const text = expecting('a string', (value) => typeof value === 'string');
export const id = expecting('a string or a number', (value) => pick.id(value) !== undefined);
export const flag = expecting('true or false', (value) => typeof value === 'boolean');
export const number = expecting('a number', (value) => pick.number(value) !== undefined);
export const amount = expecting('a number from 0 up', (value) => pick.amount(value) !== undefined);
export const time = expecting('an ISO 8601 time or a Unix time', (value) => parseTime(value) !== undefined);
const anObject = expecting('an object', isJsonObject);
const aList = expecting('a list', Array.isArray);

/** One of a few words. `isKnown` takes any spelling that the reader does. */
export const word =
  (isKnown: (value: Json) => boolean): Shape =>
  (value, path, warn) => {
    if (!isKnown(value)) warn(`${path} ${shown(value)} is not known`);
  };

export function fields(shapes: Readonly<Record<string, Shape>>): Shape {
  const entries = Object.entries(shapes);
  return (value, path, warn) => {
    if (!isJsonObject(value)) return anObject(value, path, warn);
    for (const [name, shape] of entries) {
      const part = value[name];
      if (part != null) shape(part, path ? `${path}.${name}` : name, warn);
    }
  };
}

export const listOf =
  (shape: Shape): Shape =>
  (value, path, warn) => {
    if (!Array.isArray(value)) return aList(value, path, warn);
    for (const item of value) if (item !== null) shape(item, `${path}[]`, warn);
  };

export const mapOf =
  (shape: Shape): Shape =>
  (value, path, warn) => {
    if (!isJsonObject(value)) return anObject(value, path, warn);
    for (const item of Object.values(value)) if (item != null) shape(item, `${path}.*`, warn);
  };

/** For a field that may also hold something else, such as text. */
export const ifObject =
  (shape: Shape): Shape =>
  (value, path, warn) => {
    if (isJsonObject(value)) shape(value, path, warn);
  };

/** A message's content, which may be plain text. */
export const blocks =
  (shape: Shape): Shape =>
  (value, path, warn) => {
    if (Array.isArray(value)) listOf(ifObject(shape))(value, path, warn);
  };

/** Counts of tokens and costs, under whatever names. */
export const usage: Shape = (value, path, warn) => {
  if (!isJsonObject(value)) return anObject(value, path, warn);
  for (const [name, part] of Object.entries(value)) {
    const isCount =
      part != null && !isJsonObject(part) && name.length <= MAX_SHOWN_LENGTH && USAGE_FIELD.test(name);
    if (isCount) amount(part, `${path}.${name}`, warn);
  }
};
