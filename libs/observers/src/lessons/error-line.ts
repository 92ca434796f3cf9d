import { withoutEcho } from '../calls/echo.ts';
import { errorKind } from '../calls/error-kinds.ts';
import { ERROR_WORDS } from '../calls/errors.ts';

const HEAD_LENGTH = 1000;
const TAIL_LENGTH = 2000;
export const MAX_ERROR_LENGTH = 300;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes begin with ESC
const COLOUR = /\u001b\[[\d;]{0,20}[mK]/g;
const EXCEPTION = /^(?:E {1,8})?((?:\w{1,40}\.){0,8}[A-Z]\w{0,60}(?:Error|Exception|Exit)(?::.*|$))/;
const NAMES_ERROR = new RegExp(
  `${ERROR_WORDS}|\\berr!|cannot|could not|not found|no such|no module|denied|refused|invalid|unknown|missing`,
  'i',
);
/** The shell or interpreter that reports the error. Its path differs from machine to machine. */
const REPORTER =
  /^(?:\/[^\s:]{0,200}\/)?(?:(?:ba|z|da)?sh|python[\d.]{0,6}): (?:(?:-c|(?:line )?\d{1,6}): ){0,2}/;
/** Says that the agent's own work is wrong, or only that something failed. No one fix answers that. */
const TOO_GENERAL =
  /assert|syntax|indentation|^FAIL|\b\d{1,6} (?:failed|failing|errors?)\b|^(?:command|process)? ?(?:failed with |exited with )?exit(?:ed with)? ?(?:code|status)|^Traceback/i;
const FILLER = new RegExp(
  `^(?:\\w*(?:error|exception)|${ERROR_WORDS}|an?|the|command|occurred|something|went|wrong|unknown|internal|\\d+)$`,
);
const WORD = /[\p{L}\p{N}_]+/gu;
const MAX_WORDS = 64;

/** In lower case, and in the order that they first come. */
export function distinctWords(text: string, limit = MAX_WORDS): string[] {
  return [...new Set(text.toLowerCase().match(WORD))].slice(0, limit);
}

const isSpecific = (line: string) =>
  !TOO_GENERAL.test(line) && (line.toLowerCase().match(WORD) ?? []).some((word) => !FILLER.test(word));

/**
 * The line of a failed call's output that says why, with its particulars. Undefined when the error is too general
 * to have one fix. `mask` sees whole lines, before they are cut.
 */
export function specificError(output: string, mask = (text: string) => text): string | undefined {
  const text = withoutEcho(output);
  const ends =
    text.length > HEAD_LENGTH + TAIL_LENGTH
      ? mask(text.slice(0, 2 * HEAD_LENGTH))
          .slice(0, HEAD_LENGTH)
          .replace(/\n.*$/, '') +
        mask(text.slice(-2 * TAIL_LENGTH))
          .slice(-TAIL_LENGTH)
          .replace(/^.*\n?/, '\n')
      : mask(text);
  const lines = ends
    .replace(COLOUR, '')
    .split('\n')
    .map((line) => line.trim().replace(REPORTER, '').slice(0, MAX_ERROR_LENGTH))
    .filter(Boolean);
  const exception = lines.map((line) => EXCEPTION.exec(line)?.[1]).findLast(Boolean);
  const named = lines.filter((line) => NAMES_ERROR.test(line));
  // In a long report, such as a test run's, a line that names an error may be about anything.
  const candidates = named.some((line) => TOO_GENERAL.test(line)) && lines.length > 4 ? [] : named;
  const line = exception ?? candidates.find(isSpecific) ?? (lines.length <= 2 ? lines[0] : undefined);
  return line && isSpecific(line) ? line.toWellFormed() : undefined;
}

const BEFORE_CODE =
  /(?:\b(?:errno|err|signal|sqlstate|(?:exit|return|status|error)[ _]?(?:code|status)|exited with(?: code| status)?)\W{1,4}|\bcurl: \(|\b(?:ERROR |ORA-))$/i;
const BEFORE_STATUS =
  /(?:\bHTTP(?:\/[\d.]{1,3})?|status|code|error|returned|respon\w{2,3}(?: with)?|answered|failed with)\W{1,4}$/i;
const AFTER_STATUS =
  /^\W{1,3}(?:(?:client|server) error|bad |unauthori|payment|forbidden|not |method not|request |conflict|gone|pre|payload|unsupported|unprocessable|too many|internal|service|gateway|overloaded|status code)/i;
const CONTEXT_LENGTH = 24;

/** Whether the number at this index names the cause, as an HTTP status, an errno or an exit code does. */
export function isErrorCode(line: string, index: number, number: string): boolean {
  const before = line.slice(Math.max(0, index - CONTEXT_LENGTH), index);
  if (/^\d{1,5}$/.test(number) && BEFORE_CODE.test(before)) return true;
  const after = line.slice(index + number.length, index + number.length + CONTEXT_LENGTH);
  // "Order 512 not found" names no status.
  const standsAlone = !/[a-z#] ?$/i.test(before) || /^\W{1,3}[A-Z]/.test(after);
  return (
    /^[345]\d\d$/.test(number) && (BEFORE_STATUS.test(before) || (standsAlone && AFTER_STATUS.test(after)))
  );
}

/** Equal for two errors that count as the same one. */
export const withoutNumbers = (line: string): string =>
  line.replace(/\b\d+\b/g, (number, index: number) => (isErrorCode(line, index, number) ? number : ''));

/** Equal for errors that differ only in their names, paths and numbers. */
export const errorFamily = (line: string): number => errorKind(line, undefined) >>> 0;
