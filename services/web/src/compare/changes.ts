import type { Json } from '@trimtab/events';
import { diffLines, diffWordsWithSpace } from 'diff';
import { isObject } from '../session/describe.ts';
import { count } from '../ui/format.ts';

/** Past this many changed lines or words, all that lies between the common start and end counts as changed. */
const MAX_EDITS = 1000;
/** How much of the common text is kept on each side of a change. */
const CONTEXT_LENGTH = 160;

export interface Piece {
  readonly text: string;
  readonly kind: 'plain' | 'changed' | 'skipped';
}

interface Change {
  readonly value: string;
  readonly added?: boolean;
  readonly removed?: boolean;
}

function byEnds(a: string, b: string): Change[] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (end < most - start && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return [
    { value: a.slice(0, start) },
    { value: a.slice(start, a.length - end), removed: true },
    { value: b.slice(start, b.length - end), added: true },
    { value: a.slice(a.length - end) },
  ];
}

const commonLength = (changes: readonly Change[] = []) =>
  changes.reduce((sum, { added, removed, value }) => sum + (added || removed ? 0 : value.length), 0);

/** Words mark a small change best. Where they would mark more than they leave, whole lines read better. */
function changesOf(a: string, b: string): Change[] {
  const words = diffWordsWithSpace(a, b, { maxEditLength: MAX_EDITS });
  if (words && 2 * commonLength(words) >= Math.min(a.length, b.length)) return words;
  return diffLines(a, b, { maxEditLength: MAX_EDITS }) ?? byEnds(a, b);
}

function shortened(text: string, isFirst: boolean, isLast: boolean): Piece[] {
  if (text.length <= 3 * CONTEXT_LENGTH) return [{ text, kind: 'plain' }];
  const head = isFirst ? '' : text.slice(0, CONTEXT_LENGTH);
  const tail = isLast && !isFirst ? '' : text.slice(-CONTEXT_LENGTH);
  const skipped = count(text.length - head.length - tail.length);
  return [
    { text: head.toWellFormed(), kind: 'plain' },
    { text: `${skipped} characters alike`, kind: 'skipped' },
    { text: tail.toWellFormed(), kind: 'plain' },
  ];
}

/** Each of two texts in pieces, with long stretches that they share left out. */
export function piecesOf(a: string, b: string): [Piece[], Piece[]] {
  const changes = changesOf(a, b).filter(({ value }) => value !== '');
  // Marking all of two long texts that share nothing would only make them hard to read.
  if (commonLength(changes) === 0 && a.length + b.length > CONTEXT_LENGTH) {
    const whole = (text: string): Piece[] => (text ? [{ text, kind: 'plain' }] : []);
    return [whole(a), whole(b)];
  }
  const side = (foreign: 'added' | 'removed') =>
    changes.flatMap((change, at): Piece[] => {
      if (change[foreign]) return [];
      if (change.added || change.removed) return [{ text: change.value, kind: 'changed' }];
      return shortened(change.value, at === 0, at === changes.length - 1);
    });
  return [side('added'), side('removed')];
}

const sortKeys = (_: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** Params with their keys in order. Text of several lines stands unquoted, where a patch can be read. */
export function paramsText(params: Json | undefined): string {
  const pretty = (value: Json) => JSON.stringify(value, sortKeys, 2);
  if (params === undefined) return '';
  if (!isObject(params) || Object.keys(params).length === 0) return pretty(params);
  return Object.keys(params)
    .sort()
    .map((key) => {
      const value = params[key] ?? null;
      return typeof value === 'string' && value.includes('\n')
        ? `${key}:\n${value}`
        : `${key}: ${pretty(value)}`;
    })
    .join('\n');
}
