import { isJsonText } from '@trimtab/observers';

// What belongs to one run, and must not reach another.

export const GAP = '…';

/** A word with its inner punctuation, such as a path or an address, or else one other character. */
const TOKEN = /[\p{L}\p{N}_./@+-]+|\S/gu;
const IDENTIFIER = /^[^@]+@[^@.]+\.\p{L}|\d{6}|[\p{L}_]-?\d{4}|\d{4}-?[\p{L}_]|\d{3}-\d{4}/u;
const JSON_STRING = /"((?:[^"\\]|\\.)*)"?(:?)/g;
const QUOTED = /'[^']*'|"[^"]*"/g;

export interface Token {
  readonly text: string;
  /** In lower case, for comparing. */
  readonly key: string;
  readonly start: number;
}

export const tokensOf = (text: string): Token[] =>
  Array.from(text.matchAll(TOKEN), ({ 0: found, index }) => ({
    text: found,
    key: found.toLowerCase(),
    start: index,
  }));

export const isWord = ({ text }: Token): boolean => /[\p{L}\p{N}]/u.test(text);

/** An e-mail address, or the id or number of some record. */
export const isIdentifier = (token: string): boolean => IDENTIFIER.test(token);

/** Puts a gap in place of each token that is not kept. */
export const withGaps = (text: string, keeps: (token: string) => boolean): string =>
  text.replace(TOKEN, (token) => (keeps(token) ? token : GAP));

export const withoutIdentifiers = (text: string): string => withGaps(text, (token) => !isIdentifier(token));

/** Leaves a call its shape: a command without its quoted text, or JSON without its values. */
export function withoutValues(text: string): string {
  return isJsonText(text)
    ? text
        .replace(JSON_STRING, (whole, _, colon) => (colon ? whole : `"${GAP}"`))
        .replace(/(?<=[:,[])-?\d[\d.]*/g, GAP)
    : text.replace(QUOTED, `'${GAP}'`);
}

/** The records that a text is about. In JSON, any value with three digits that is no date may name one. */
export function identifiersIn(text: string): string[] {
  const values = isJsonText(text)
    ? Array.from(text.matchAll(JSON_STRING), ([, value = '', colon]) => (colon ? '' : value))
    : [];
  return [
    ...tokensOf(text).flatMap(({ key }) => (isIdentifier(key) ? key : [])),
    ...values.filter((value) => /\d{3}/.test(value) && !/^\d{4}-\d\d-\d\d/.test(value)),
  ];
}
