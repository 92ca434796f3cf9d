import type { Message } from './trajectory.ts';

const MAX_ERRORS = 20;
const MAX_ERROR_LENGTH = 160;
export const TELLING = /error|exception|fail|fatal|denied|not found|no such|cannot|invalid|timed? ?out/i;
export const TRACEBACK = 'Traceback (most recent call last)';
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

/** The line that names the error, without the paths, numbers and quoted values that differ between repeats. */
export function errorPattern(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.slice(0, 1000).trim())
    .filter((line) => /\p{L}/u.test(line));
  // A Python traceback names its error last; most other tools name it first.
  const lastFirst = output.includes(TRACEBACK);
  const line = (lastFirst ? lines.toReversed() : lines).find((text) => TELLING.test(text)) ?? lines[0];
  return (line ?? '(no output)')
    .replace(/.+/g, withoutQuoted)
    .replace(/(?<!\S)[^\s/]*\/[^\s:,]+/g, '<path>')
    .replace(NUMBER, (_, letters?: string) => letters ?? '<n>')
    .slice(0, MAX_ERROR_LENGTH)
    .toWellFormed();
}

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
