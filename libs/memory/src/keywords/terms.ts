import { withoutColours } from '../colours.ts';

// Words are cut and folded as SQLite's unicode61 tokenizer does, so that rankings can be held against FTS5.
// The index stores what this file produces: a change here needs a migration that empties the index.

const ASCII_WORD = /[a-z0-9]+/g;
const UNSPACED =
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTER = '\\p{L}\\p{N}\\p{M}';
const WORD = new RegExp(
  `([[${LETTER}]&&[${UNSPACED}]]+)|[[\\p{L}\\p{N}]--[${UNSPACED}]][[${LETTER}]--[${UNSPACED}]]*|\\p{Extended_Pictographic}`,
  'gv',
);
// The two half-width kana signs are letters that decompose into marks.
const MARK = '[\\p{M}\\uff9e\\uff9f]';
const LONG_MARK_RUN = new RegExp(`${MARK}{30}(?=${MARK})`, 'gu');
const GRAPHEME_JOINER = '\u034f';
const JOINERS = /^[_./\\:@-]{1,2}$/;

export interface Terms {
  /** In order, with repeats. Their number is the text's length for BM25. */
  readonly words: string[];
  /** Each two words that punctuation joins, as in an identifier or a path. */
  readonly pairs: string[];
}

function fold(text: string): string {
  // Normalising sorts each run of marks in quadratic time, so runs are broken as in Unicode's stream-safe format.
  return text
    .replace(LONG_MARK_RUN, `$&${GRAPHEME_JOINER}`)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}])\p{Mn}+/gu, '')
    .replaceAll('ς', 'σ')
    .normalize('NFC');
}

/** A script without spaces has no words to find, so each character counts as one, and so does each two. */
function addUnspaced(run: string, words: string[]): void {
  let previous = '';
  for (const character of run) {
    words.push(character);
    if (previous) words.push(previous + character);
    previous = character;
  }
}

export function termsOf(text: string): Terms {
  const isAscii = Buffer.byteLength(text) === text.length;
  const folded = isAscii ? text.toLowerCase() : fold(text);
  const pattern = isAscii ? ASCII_WORD : WORD;
  const terms: Terms = { words: [], pairs: [] };
  let previous = '';
  let previousEnd = 0;
  for (let match = pattern.exec(folded); match; match = pattern.exec(folded)) {
    const [word, unspaced] = match;
    if (unspaced) addUnspaced(unspaced, terms.words);
    else terms.words.push(word);
    const isNear = previous && match.index - previousEnd <= 2 && folded[previousEnd] !== ' ';
    if (isNear && JOINERS.test(folded.slice(previousEnd, match.index)))
      terms.pairs.push(`${previous} ${word}`);
    previous = word;
    previousEnd = pattern.lastIndex;
  }
  return terms;
}

/** The term under which a tool's calls are found by its name. */
export const toolTerm = (name: string) => ` ${name.toLowerCase()}`;

/** A query's distinct terms. One without spaces is taken for an identifier, a path or a tool's name. */
export function queryTerms(query: string): string[] {
  const text = withoutColours(query).trim();
  const { words, pairs } = termsOf(text);
  return [...new Set(/\s/.test(text) || !text ? words : [...pairs, toolTerm(text), ...words])];
}
