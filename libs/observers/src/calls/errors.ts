import { hashText, mix } from './hash.ts';
import type { Effect } from './tool-call.ts';

// Every pattern here sees a few hundred characters from each end of a result, however long that is.
const HEAD_LENGTH = 200;
const TAIL_LENGTH = 400;

const ERROR_WORDS =
  'error|fatal|exception|failed|failure|fehler|erreur|errore|erro|fout|błąd|hata|ошибка|错误|錯誤|エラー|오류';
const OPENS_WITH_ERROR = new RegExp(
  `^[\\s[<]{0,4}(?:tool_use_error|(?:[\\w.]{0,40}(?:error|exception)|${ERROR_WORDS}) ?[:：!\\]>]|(?:error|failed|unable) (?:to|\\w+ing|\\d{3})\\b|(?:could not|cannot) |HTTP(?:/[\\d.]+)? [45]\\d\\d\\b)`,
  'i',
);
const ERROR_OBJECT =
  /^\s?\{[^{[]{0,160}?"(?:errors?": ?(?:"[^"]|\{\s*"|\[\s*[{"]|true)|(?:ok|success)": ?false|status": ?"error"|is_?[eE]rror": ?true)/;
const ENDS_IN_FAILURE =
  /^(?:[\w.]{0,60}(?:Error|Exception): |FAILED\b|FAIL\b|ERROR: |BUILD FAIL|npm (?:ERR!|error)|make.{0,4}: \*\*\*|panic: |error(?:\[\w+\])?: |fatal: )|\b[1-9]\d{0,5} (?:failed|failing)\b|exit(?:ed with)?[ _](?:code|status)[ :=]{1,2}[1-9]|: (?:command not found|No such file or directory|Permission denied)/m;
const CLEAN_EXIT = /exit(?:ed with)?[ _](?:code|status)[ :=]{1,2}0/;

/** Whether a result that nobody marked as failed reads as a failure. */
export function readsAsError(output: string, effect: Effect): boolean {
  // A long file or log that holds errors was still read well.
  if (effect === 'read' && output.length > TAIL_LENGTH) return false;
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

/** Causes that every tool words in its own way. Those that pass with time come first. */
const COMMON_CAUSES = [
  'connection (?:refused|reset)|econnre|(?:failed to|could not|couldn.t|cannot|unable to) connect',
  'rate.?limit|too many requests|(?:http|status|error|code)\\W{1,3}429',
  'service unavailable|temporarily unavailable|bad gateway|not ready|(?:http|status|error|code)\\W{1,3}50[234]',
  'no space left|enospc|disk (?:is )?full|disk quota',
  'permission denied|eacces|eperm|operation not permitted|access (?:is )?denied',
  'unauthori[sz]ed|authentication fail|bad credentials|token (?:has )?expired|expired ?token|(?:http|status|error|code)\\W{1,3}401',
  'could not resolve|enotfound|eai_again|name resolution|name or service not known|no such host|network is unreachable',
  'read-only file ?system|erofs',
  'out of memory|enomem|cannot allocate memory',
  'certificate (?:verify|has expired)|self.signed cert',
];
const PASSING_CAUSES = 3;
const COMMON_CAUSE = new RegExp(`\\b(?:${COMMON_CAUSES.map((cause) => `(${cause})`).join('|')})`, 'i');

/** Whether trying again later is a fair answer to this kind of error. */
export const passesWithTime = (errorHash: number): boolean => errorHash > 0 && errorHash <= PASSING_CAUSES;
/** Whether it is a fault of the surroundings, which no choice of arguments mends. */
export const isSystemic = (errorHash: number): boolean => errorHash > 0 && errorHash <= COMMON_CAUSES.length;

const NAMES_ERROR = new RegExp(`${ERROR_WORDS}|cannot|not found|no such|denied|invalid`, 'i');

/** The line that says what went wrong: the last that names an error, or else the last of all. */
export function errorLine(output: string): string {
  if (output.length <= TAIL_LENGTH && !output.includes('\n')) return output;
  const ends =
    output.length > HEAD_LENGTH + TAIL_LENGTH
      ? `${output.slice(0, HEAD_LENGTH)}\n${output.slice(-TAIL_LENGTH)}`
      : output;
  const lines = ends.trim().split('\n');
  return lines.findLast((line) => NAMES_ERROR.test(line) && !TALLY.test(line)) ?? (lines.at(-1) as string);
}

const TALLY = /\d (?:failed|failing|errors?)\b|^FAILED \(|exit (?:code|status)/;

/** Equal for errors that are alike: those of one common cause, or the same but for names, paths and numbers. */
export function errorKind(line: string): number {
  const common = COMMON_CAUSE.exec(line);
  if (common) return common.findIndex((group, index) => index > 0 && group);
  // The bit keeps it clear of 0 and of the common causes' numbers.
  return mix(hashText(lastClause(line)), 0) | 16;
}

/** Quoted names, and words that hold a digit or belong to a path or an identifier. */
const PARTICULARS =
  /(?<!\w)(?:'[^']*'|`[^`]*`|"[^" ]*"|「[^」]*」|«[^»]*»)|(?<![\w./@-])[\w./@-]*(?:[\d_/@]|\.\w)[\w./@-]*/g;
const CLAUSE_END = /: |：/;
/** Two words, or a few characters of a script that puts no spaces between them. */
const SAYS_SOMETHING = /[a-z\u00c0-\uffff] +[a-z\u00c0-\uffff]|[\u3040-\u9fff]{3}/;

/** What comes before the last clause says who failed, not why. */
function lastClause(line: string): string {
  const plain = line.toLowerCase().replace(PARTICULARS, '');
  return (plain.split(CLAUSE_END).findLast((clause) => SAYS_SOMETHING.test(clause)) ?? plain).trim();
}
