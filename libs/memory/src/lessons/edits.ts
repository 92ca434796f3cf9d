import { type CallText, distinctWords } from '@trimtab/observers';
import { diffArrays } from 'diff';
import { isWord, type Token, tokensOf } from './particulars.ts';

const MAX_TOKENS = 5;
const MAX_EDIT_LENGTH = 120;

/** One place where a later call differs from the one that failed. */
export interface Edit {
  readonly removed: string;
  readonly added: string;
}

interface Hunk {
  readonly removed: Token[];
  readonly added: Token[];
}

function hunksBetween(before: string, after: string): Hunk[] {
  const parts = diffArrays(tokensOf(before), tokensOf(after), {
    comparator: (a, b) =>
      a.text === b.text || (a.key === b.key && before.toLowerCase() !== after.toLowerCase()),
    maxEditLength: MAX_EDIT_LENGTH,
  });
  const hunks: Hunk[] = [{ removed: [], added: [] }];
  for (const { value, added, removed } of parts ?? []) {
    if (added || removed) hunks.at(-1)?.[added ? 'added' : 'removed'].push(...value);
    else hunks.push({ removed: [], added: [] });
  }
  return hunks.filter(({ added, removed }) => added.length + removed.length > 0);
}

function spanOf(text: string, tokens: readonly Token[]): string {
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last ? text.slice(first.start, last.start + last.text.length) : '';
}

/**
 * The difference that answers the error: the one that replaces what the error names, or else the only one.
 * Undefined when so much has changed that none can be told from the rest.
 */
export function answeringEdit(failed: CallText, later: CallText, error: string): Edit | undefined {
  const hunks = hunksBetween(failed.text, later.text);
  const errorWords = new Set(distinctWords(error));
  const kept = new Set(tokensOf(later.text).map(({ key }) => key));
  const isBlamed = (token: Token) =>
    isWord(token) && !kept.has(token.key) && distinctWords(token.key).every((word) => errorWords.has(word));
  const hunk =
    hunks.find(({ removed }) => removed.some(isBlamed)) ?? (hunks.length === 1 ? hunks[0] : undefined);
  if (!hunk) return undefined;
  const { added, removed } = hunk;
  const blamed = removed.filter(isBlamed);
  // Leaving something out is an answer only when nothing else was needed.
  if (added.length === 0 && hunks.length > 1) return undefined;
  if (added.filter(isWord).length > MAX_TOKENS || removed.filter(isWord).length > MAX_TOKENS)
    return undefined;
  return {
    removed: spanOf(failed.text, blamed.length > 0 ? blamed.slice(0, 1) : removed),
    added: spanOf(later.text, added),
  };
}
