import { isJsonObject, type Json } from '@trimtab/events';
import { ERROR_WORDS, HEAD_LENGTH, TAIL_LENGTH } from './errors.ts';
import { hashText, mix } from './hash.ts';

/** Causes that every tool words in its own way. Those that pass with time come first. */
const COMMON_CAUSES = [
  'connection (?:refused|reset)|econnre|(?:failed to|could not|couldn.t|cannot|unable to) connect',
  'rate.?limit|too many requests|(?:http|status|error|code)\\W{1,3}429',
  'service unavailable|temporarily unavailable|bad gateway|not ready|not yet (?:ready|available)|(?:still|is|are) (?:pending|in progress|starting)|try again later|(?:http|status|error|code)\\W{1,3}50[234]',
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

const HTTP_STATUS = /\b(?:HTTP(?:\/[\d.]{1,3})?|status(?: code)?|HTTP ?error)\W{1,3}([45]\d\d)\b/i;

/** Equal for errors that are alike: those of one common cause, or the same but for names, paths and numbers. */
export function errorKind(line: string, params: Json | undefined): number {
  const common = COMMON_CAUSE.exec(line);
  if (common) return common.findIndex((group, index) => index > 0 && group);
  const status = Number(HTTP_STATUS.exec(line)?.[1] ?? 0);
  // The bit keeps it clear of 0 and of the common causes' numbers.
  return mix(hashText(lastClause(withoutArguments(line, params))), status) | 16;
}

/** Errors repeat what they were given, often unquoted: "no flights to Lisbon", "no package named left-pad". */
function withoutArguments(line: string, params: Json | undefined): string {
  let rest = line;
  for (const value of isJsonObject(params) ? Object.values(params).slice(0, 8) : [params]) {
    if (typeof value !== 'string' || value.length > HEAD_LENGTH) continue;
    const given = rest.includes(value) ? value : ` ${value.slice(value.lastIndexOf(' ') + 1)}`;
    const at = given.trim().length > 1 ? rest.lastIndexOf(given) : -1;
    const end = at + given.length;
    if (at >= 0 && !/\w/.test(rest.charAt(end))) rest = rest.slice(0, at) + rest.slice(end);
  }
  return rest;
}

/** Quoted names, and words that hold a digit or belong to a path or an identifier. */
const PARTICULARS =
  /(?<!\w)(?:'[^']*'|`[^`]*`|"[^" ]*"|「[^」]*」|«[^»]*»)|(?<![\w./@-])[\w./@-]*(?:[\d_/@]|\.\w)[\w./@-]*/g;
const CLAUSE_END = /[:,] |[：，]/;
/** Two words, or a few characters of a script that puts no spaces between them. */
const SAYS_SOMETHING = /[a-z\u00c0-\uffff] +[a-z\u00c0-\uffff]|[\u3040-\u9fff]{3}/;

/** What comes before the last clause says who failed, not why. */
function lastClause(line: string): string {
  const plain = line.toLowerCase().replace(PARTICULARS, '');
  return (plain.split(CLAUSE_END).findLast((clause) => SAYS_SOMETHING.test(clause)) ?? plain).replace(
    /[^a-z\u00c0-\uffff]+/g,
    '',
  );
}
