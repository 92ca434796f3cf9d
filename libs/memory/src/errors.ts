import { isErrorCode } from '@trimtab/observers';
import { type CauseLine, causeLine } from './cause-line.ts';
import type { Message } from './trajectory.ts';

const MAX_ERRORS = 20;
const MAX_ERROR_LENGTH = 160;
/** Where a test runner says the error was. */
const PLACE =
  /^(?:E +|(?:FAILED|ERROR) \S.{0,300}? - |Caused by: |Uncaught |Exception in thread "[^"]*" |\w+_test\.go:\d+: |thread '[^']*' (?:\(\d+\) )?(?=panicked))/;
/** A field of a JSON or Python object that says what went wrong. */
const ERROR_FIELD =
  /["'](error|message|msg|detail|reason|type|code|status(?:_?code)?|stderr|output)["']: ?(?:"([^"]{0,200})|'([^']{0,200})|(\d+))/gi;
/** As TAP and YAML give it. */
const QUOTED_MESSAGE = /^(error: )(['"])([^…].*)\2$/;
const PATH = /(?<!\S)(?!HTTP\/)[^\s/]*\/[^\s:,]+|(?<![\w.-])[\w-]{1,99}\.[a-z]{1,4}(?=[:(]\d)/g;
/** An id or a number. A run of hex letters that is neither is matched too, so that it is searched only once. */
const NUMBER = /\b(?=[\da-f-]*\d)(?:0x)?[\da-f-]{8,}\b|\b\d+(?:\.\d+)*|\b([a-f-]+)/gi;

/** Empties each pair of quotes. A search for the closing quote from each opening one would be quadratic. */
function withoutQuoted(line: string): string {
  const lastClosing = new Map(
    [...line.matchAll(/['"`](?!\w)/g)].map(({ 0: quote, index }) => [quote, index]),
  );
  let result = '';
  let from = 0;
  for (const { 0: quote, index } of line.matchAll(/(?<!\w)['"`]/g)) {
    if (index < from || index >= (lastClosing.get(quote) ?? 0)) continue;
    let closing = line.indexOf(quote, index + 1);
    while (/\w/.test(line.charAt(closing + 1))) closing = line.indexOf(quote, closing + 1);
    result += `${line.slice(from, index)}${quote}…${quote}`;
    from = closing + 1;
  }
  return result + line.slice(from);
}

/** In an object every word is quoted, so the fields that name the error are taken out of it. */
function withFieldsUnquoted(line: string): string {
  const start = line.search(/\{ ?["']/);
  const fields = start < 0 ? [] : [...line.slice(start).matchAll(ERROR_FIELD)];
  const said = fields.map(([, key, double, single, number]) => `${key}: ${double ?? single ?? number}`);
  return said.length > 0 ? line.slice(0, start) + said.join(', ') : line;
}

/** A cause without the paths, numbers and quoted values that differ between repeats. Codes such as 404 stay. */
export function patternOf({ line, status }: CauseLine): string {
  const cause = line
    .replace(PLACE, '')
    .replace(/^AssertionError: (?=assert )/, '')
    .replace(QUOTED_MESSAGE, '$1$3');
  const pattern = withoutQuoted(withFieldsUnquoted(cause || '(no output)'))
    .replace(PATH, '<path>')
    .replace(/\bHTTP\/[\d.]+/, 'HTTP')
    .replace(NUMBER, (number, letters: string | undefined, index: number, whole: string) =>
      letters || isErrorCode(whole, index, number) ? number : '<n>',
    )
    .replace(/ {2,}/g, ' ');
  const suffix = pattern.includes(status) ? '' : ` (HTTP ${status})`;
  return (pattern.slice(0, MAX_ERROR_LENGTH - suffix.length) + suffix).toWellFormed();
}

export const errorPattern = (output: string): string => patternOf(causeLine(output));

/** A run's distinct errors, in the order they came. */
export function errorsOf(messages: readonly Message[]): { tool: string; error: string }[] {
  const found = new Map<string, { tool: string; error: string }>();
  for (const { is_error, name, text } of messages) {
    if (!is_error) continue;
    const error = errorPattern(text);
    if (found.set(`${name}\n${error}`, { tool: name, error }).size === MAX_ERRORS) break;
  }
  return [...found.values()];
}
