import { isJsonObject } from '@trimtab/events';
import { parsedParams } from './arguments.ts';
import type { Effect } from './tool-call.ts';

// Every pattern here sees a few hundred characters from each end of a result, however long that is.
export const HEAD_LENGTH = 200;
export const TAIL_LENGTH = 400;

export const ERROR_WORDS =
  'error|fatal|exception|failed|failure|fehler|erreur|errore|erro|fout|błąd|hata|ошибка|错误|錯誤|エラー|오류';
const OPENS_WITH_ERROR = new RegExp(
  `^[\\s[<]{0,4}(?:tool_use_error|(?:[\\w.]{0,40}(?:error|exception)|${ERROR_WORDS}) ?[:：!\\]>]|(?:error|failed|unable) (?:to |\\w+ing\\b[^:\\n]{0,80}:|\\d{3}\\b)|(?:could not|cannot) |HTTP(?:/[\\d.]+)? [45]\\d\\d\\b)`,
  'i',
);
const ERROR_OBJECT =
  /^\s?\{[^{[]{0,160}?"(?:errors?": ?(?:"[^"]|\{\s*"|\[\s*[{"]|true)|(?:ok|success)": ?false|status": ?"error"|is_?[eE]rror": ?true)/;
const ENDS_IN_FAILURE =
  /^(?:[\w.]{0,60}(?:Error|Exception): |FAILED\b|FAIL\b|ERROR: |BUILD FAIL|npm (?:ERR!|error)|make.{0,4}: \*\*\*|panic: |error(?:\[\w+\])?: |fatal: )|\b[1-9]\d{0,5} (?:failed|failing)\b|exit(?:ed with)?[ _](?:code|status)[ :=]{1,2}[1-9]|: (?:command not found|No such file or directory|Permission denied)/m;
const QUOTES_ERRORS = /^[A-Z]\w{1,40}(?:Error|Exception):|^[^{].*\n./;
const CLEAN_EXIT = /exit(?:ed with)?[ _](?:code|status)[ :=]{1,2}0/;

/** The flag at the end of a result that Python has printed, as an object or a dict. */
const PRINTED_MCP_ERROR = /\bis_?[eE]rror(?:=|': )True[^'"]{0,80}$/;

/** An MCP tool reports a failure by a flag beside its content, however long that is. */
function isMcpError(output: string): boolean {
  const isObject = output.startsWith('{');
  if (isObject && /"is_?[eE]rror": ?true/.test(output)) {
    const result = parsedParams(output);
    const inner = isJsonObject(result) && isJsonObject(result.result) ? result.result : result;
    return isJsonObject(inner) && (inner.isError ?? inner.is_error) === true;
  }
  const isPrinted = isObject || /^(?:_?meta=|content=|CallToolResult\()/.test(output);
  return isPrinted && PRINTED_MCP_ERROR.test(output.slice(-100));
}

/** Whether a result that nobody marked as failed reads as a failure. */
export function readsAsError(output: string, effect: Effect): boolean {
  if (isMcpError(output)) return true;
  // A log or a search hit that holds errors was still read well.
  if (effect === 'read' && (output.length > TAIL_LENGTH || QUOTES_ERRORS.test(output))) return false;
  const head = output.slice(0, HEAD_LENGTH);
  if (OPENS_WITH_ERROR.test(head) || ERROR_OBJECT.test(head)) return true;
  // Some editing tools run the tests themselves.
  if (effect === 'change') return failureCount(output) > 0;
  return (
    effect === 'unknown' &&
    ENDS_IN_FAILURE.test(output.slice(-TAIL_LENGTH)) &&
    !CLEAN_EXIT.test(output.slice(-60))
  );
}

const FAILURES =
  /\b([1-9]\d{0,5}) (?:failed|failing|failures?|errors?|problems?)\b|\b(?:[Ff]ailures|[Ee]rrors|[Ff]ailed)[=:] ?([1-9]\d{0,5})\b/;

/** How many tests or checks a result says have failed; 0 when it gives no count. */
export function failureCount(output: string): number {
  const [, before, after] = FAILURES.exec(output.slice(-TAIL_LENGTH)) ?? [];
  return Math.min(Number(before ?? after ?? 0), 0xffff);
}

export function isFailure(success: boolean, output: string, effect: Effect, isCommand: boolean): boolean {
  // A search that finds nothing exits with 1 and says nothing.
  const foundNothing = effect === 'read' && isCommand && output === '';
  return success ? readsAsError(output, effect) : !foundNothing;
}

/** A quick test that every failure passes, for when the call's effect is not known yet. */
export const mayBeFailure = (success: boolean, output: string): boolean =>
  !success || readsAsError(output, 'unknown') || failureCount(output) > 0;
