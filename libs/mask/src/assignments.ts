import { isPlaceholder, looksRandom, TELLING_END, type Telling, tellingOf } from './secret-values.ts';
import { eachMatch, type Finder, matchAt } from './spans.ts';

const QUOTE = String.raw`\\{0,7}["']`;
const GAP = String.raw`(?:\s|\\{1,4}n){0,40}`;
const SIGNS = [
  String.raw`(?:: ?str(?:ing)?)?[ \t]{0,40}(?::=|=>|=(?!=)|:(?!:))[ \t]{0,40}`, // perhaps after a type
  '>', // <password>
  `(?<=--[a-z-]{1,40}) |(?<=--[a-z-]{1,40}${QUOTE}),${GAP}(?=${QUOTE}[^-])`, // a flag, in a line or in a list
  `(?:,|\\n|\\\\{1,4}n)${GAP}(?:${QUOTE})?value(?:${QUOTE})?: ?`, // {name: ..., value: ...}
];
const NAME_END = new RegExp(`(${TELLING_END})(?:${QUOTE}\\]?)?(${SIGNS.join('|')})`, 'gi');
const MAX_NAME_LENGTH = 64;
const MAX_VALUE_LENGTH = 8192;
const NAME = new RegExp(String.raw`(?<=([\w.-]{1,${MAX_NAME_LENGTH}}))`, 'y');
/** What any of the signs begins with, however often it is escaped. */
const SIGN_START = String.raw`["'>]|[ \t]{0,40}[:=\\]|(?<=--[a-z-]{1,40}) |[,\n][\s\\n"']{0,200}(?:value|\\[rtfu])`;
const BEFORE_SIGN = new RegExp(`(?:${TELLING_END})(?=${SIGN_START})`, 'gi');
const AFTER_ESCAPE = new RegExp(String.raw`(?<=\\[bfu][\w.-]{1,${MAX_NAME_LENGTH + 4}})`, 'y');
const OPENING_QUOTE = /[bru]?(\\{0,7}["'`])/y;
// It ends before the next `&name=`, and before the punctuation of code around it.
const BARE_VALUE = new RegExp(
  String.raw`[^\s"'\`\\]{0,${MAX_VALUE_LENGTH}}?(?=[,;)\]}]{0,8}(?:[\s"'\`\\]|$)|\):|[&;,][\w.-]{1,40}=|<\/)|\S{${MAX_VALUE_LENGTH}}`,
  'y',
);
const HEADER = /(?:authorization|cookie)$/i;
const COOKIES = /[^\r\n"'`\\]*/y;
const AUTHORIZATION = /((?:bearer|basic|token|bot|negotiate|apikey) )?([\w+/=.:~%|-]*)/iy;
const LINE_END = /[ \t]{0,40}(?:$|[\r\n"'#]|\\{1,4}[rn"])/y;

const KEYWORD =
  /^(?:(?:none|null|nil|undefined|true|false|yes|no|str|string|text|bytes|int|number|bool|boolean|any|required|optional|await|new|lambda|\d{1,3})?\W*)$/i;
const EXPRESSION =
  /^(?:[[({<*&/-]|[.~]{1,2}\/|!?[A-Za-z_$][\w$.?]*[([<]|[A-Za-z_$]+\??\.[A-Za-z_$][\w$.?]*$)/;
const LABEL =
  /^(?:[A-Z][\w']* (?:[\w']+ )*)?(?:[Pp]ass(?:word|phrase)|[Tt]oken|[Kk]ey)(?: [a-z' ,]+[.:]? ?|[.:] ?)$/;

export interface TellingName {
  readonly name: string;
  readonly telling: Telling;
  /** The character before the name. */
  readonly before: string;
}

interface Assignment extends TellingName {
  readonly sign: string;
}

interface Value {
  readonly start: number;
  readonly value: string;
  readonly isSecret: boolean;
}

const bareAt = (text: string, start: number) => matchAt(BARE_VALUE, text, start)?.[0] ?? '';

/** The text up to the quote that matches the opening one, which has backslashes when it is JSON inside JSON. */
function quotedAt(text: string, start: number, quote: string): string | undefined {
  const escapes = quote.length - 1;
  let backslashes = 0;
  for (let at = start; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === quote[escapes]) {
      if (backslashes % (2 * escapes + 2) === escapes) return text.slice(start, at - escapes);
      if (backslashes < escapes) break;
    }
    backslashes = text[at] === '\\' ? backslashes + 1 : 0;
  }
  return undefined;
}

function isSecretString(value: string, { name, telling }: TellingName): boolean {
  // A message names its own subject.
  if (telling === 'surely') return !(value.length < 100 && LABEL.test(value));
  return looksRandom(value) || (/^(?:pass|pwd)$/i.test(name) && /^(?=.*\d)(?=.*[a-z])\S{6,}$/i.test(value));
}

function isQuotedSecret(value: string, name: TellingName): boolean {
  // In `"Password: " + name + "..."` the quote closes a string.
  const opensString = name.telling === 'perhaps' || !/^\s|^[,;)\]}]+(?:[\s"]|\\n|$)/.test(value);
  return opensString && isSecretString(value, name);
}

/** Without quotes, a value in a shell, a URL or a settings file must be told from a variable in code. */
function isBareSecret(
  value: string,
  { name, telling, sign, before }: Assignment,
  endsLine: boolean,
): boolean {
  if (KEYWORD.test(value)) return false;
  if (looksRandom(value) && !/^[a-z]+\d?(?:[_.]+[a-z]+\d?)+$/.test(value)) return true;
  if (telling === 'perhaps') return /^pwd$/i.test(name) && before === ';';
  if (EXPRESSION.test(value)) return false;
  if (sign === '>') return true;
  if (sign === '=' && (name === name.toUpperCase() || name.startsWith('-') || /[?&;]/.test(before)))
    return true;
  if (/pass|pwd|secret|token|key|cred/i.test(value) && /^[a-z_]+\d?$/i.test(value)) return false;
  // Of plain words, `password: swordfish` is a setting, but `password = word` and `password: the user's` are not.
  return /[\d!@#$%^&*+]/.test(value) || (endsLine && /^(?:=|: +| |.*value: )$/s.test(sign));
}

function readHeader(text: string, start: number, name: string): Value {
  if (/cookie$/i.test(name)) {
    const value = matchAt(COOKIES, text, start)?.[0].trimEnd() ?? '';
    return { start, value, isSecret: /^[\w.-]+=[^\s;(]{8}/.test(value) };
  }
  const [, scheme = '', value = ''] = matchAt(AUTHORIZATION, text, start) ?? [];
  const isSecret = scheme ? value.length >= 6 && !/^[A-Z_]+(?:KEY|TOKEN)$/.test(value) : looksRandom(value);
  return { start: start + scheme.length, value, isSecret };
}

function readValue(text: string, afterSign: number, assignment: Assignment): Value {
  const { name, sign, before } = assignment;
  const [opening = '', quote] = matchAt(OPENING_QUOTE, text, afterSign) ?? [];
  const start = afterSign + opening.length;
  if (sign === '>' && (quote || before !== '<')) return { start, value: '', isSecret: false };
  if (HEADER.test(name)) return readHeader(text, start, name);
  const value = (quote ? quotedAt(text, start, quote) : undefined) ?? bareAt(text, start);
  if (quote) return { start, value, isSecret: isQuotedSecret(value, assignment) };
  const end = start + value.length;
  const isSecret =
    (sign !== '>' || text.startsWith('</', end)) &&
    isBareSecret(value, assignment, matchAt(LINE_END, text, end) !== null);
  return { start, value, isSecret };
}

/** The name that ends at `end`, if it says that its value may be a secret. */
export function tellingNameAt(text: string, end: number): TellingName | undefined {
  const spelled = matchAt(NAME, text, end)?.[1] ?? '';
  const before = text[end - spelled.length - 1] ?? '';
  // In JSON text a name at the start of a line follows `\n`.
  const name = before === '\\' && /^[nrt]/.test(spelled) ? spelled.slice(1) : spelled;
  const telling = tellingOf(name);
  return telling && { name, telling, before };
}

/** Whether a telling name stands before anything that could be a sign, escaped or not. */
export function hasTellingName(text: string): boolean {
  BEFORE_SIGN.lastIndex = 0;
  while (BEFORE_SIGN.test(text)) {
    const end = BEFORE_SIGN.lastIndex;
    if (tellingNameAt(text, end)) return true;
    // The letters of an escape such as \u001b are no part of the name that follows.
    if (matchAt(AFTER_ESCAPE, text, end)) return true;
  }
  return false;
}

/** The part of a JSON string that is a secret under this name. */
export function secretUnder(name: TellingName, string: string): { start: number; end: number } | undefined {
  // The tests are written for text as it stands in code, where a line break is an escape.
  const escaped = JSON.stringify(string).slice(1, -1);
  const { start, value, isSecret } = HEADER.test(name.name)
    ? readHeader(string, 0, name.name)
    : { start: 0, value: string, isSecret: isSecretString(escaped, name) };
  return isSecret && !isPlaceholder(value) ? { start, end: start + value.length } : undefined;
}

/** Values that follow a telling name: variables, flags, query strings, headers, JSON, YAML, XML and code. */
export const findAssignments: Finder = (text, found) => {
  eachMatch(NAME_END, text, ({ 1: ending = '', 2: sign = '', index }) => {
    const name = tellingNameAt(text, index + ending.length);
    if (!name) return;
    const { start, value, isSecret } = readValue(text, NAME_END.lastIndex, { ...name, sign });
    const end = start + value.length;
    const masked = isSecret && !isPlaceholder(value);
    if (masked) found(start, end);
    // Only the end of a long value that is no secret is searched again, which keeps the search linear.
    NAME_END.lastIndex = Math.max(NAME_END.lastIndex, masked ? end : end - 2 * MAX_NAME_LENGTH);
  });
};
