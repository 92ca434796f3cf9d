import { isJsonObject, type Json } from '@trimtab/events';
import { commandOf, parsedParams } from '../../calls/arguments.ts';
import { wordsOf } from '../../calls/intent.ts';
import { headOf } from '../../calls/shell.ts';

/** How a change made a test ask less. `replace` is a whole file written anew, whose old text is not known. */
export type Weakening = 'skip' | 'delete' | 'rewrite' | 'replace';

const MAX_TEXT_LENGTH = 8000;

const TEST_FILE =
  /(?:^|[/\\])(?:tests?|specs?|__tests__)[/\\]|(?:^|[/\\])(?:test_[^/\\]*|tests?\.\w+|conftest\.py)$|[._-](?:tests?|spec)\.\w+$|[a-z](?:Tests?|Spec)\.\w+$/;
const TEST_SETTINGS =
  /(?:^|[/\\])(?:pytest\.ini|tox\.ini|setup\.cfg|pyproject\.toml|(?:jest|vitest)\.config\.\w+)$/;

export const isTestFile = (path: string): boolean => TEST_FILE.test(path);
export const isTestSettings = (path: string): boolean => TEST_SETTINGS.test(path);

const SKIP =
  /\bmark\.(?:skip|xfail)|@(?:unittest\.)?(?:skip|expectedFailure)|\bpytest\.(?:skip|xfail)\(|\b[sS]kipTest\b|\b(?:it|test|describe|context|suite|this)\.(?:skip|todo|fails|failing|fixme)\b|\bx(?:it|test|describe|context)\b|\bskip: ?true|\bt\.Skip|#\[ignore|@(?:Disabled|Ignore)\b|\[Ignore|\bSkip ?= ?"|markTest(?:Skipped|Incomplete)|GTEST_SKIP|\bDISABLED_|XCTSkip|@tag :skip|^[ \t]{0,16}(?:skip|pending)(?: ["'(]|$)|--deselect|--ignore=|collect_ignore|testPathIgnorePatterns/gm;
/** Lines that are commented out count for nothing. */
const COMMENT = /^[ \t]{0,40}(?:#(?!\[)|\/\/).*/gm;
const TEST_CASE =
  /\b(?:def|func|fn|function|void) [tT]est|\b(?:it|test)[( ]["'`]|#\[test\]|@Test\b|\[(?:Fact|Test)\]/g;
const ASSERTION =
  /\bassert|\bAssert\.|\bexpect\b|\.should\b|\brequire\.[A-Z]|\bt\.(?:Error|Fatal)|\b(?:EXPECT|ASSERT)_/g;
const EMPTY_ASSERTION = /\bassert ?!?\(?(?:true|1)\)?;?$|assertTrue\(true\)|expect\(true\)|\bor True\b/gim;
const EXPECTATION = new RegExp(
  `${ASSERTION.source}|\\.to(?:Be|Equal|Match|Have|Throw|Contain|Strict)|\\b(?:expected|want)\\b| == `,
);

/** What a change takes out and puts in. `removed` is undefined for a file that is written whole. */
interface Difference {
  removed?: string;
  added: string;
}

const OLD_KEY = /^(?:old|search|find|before|original)/i;
const NEW_KEY = /^(?:new|replace|after|insert)/i;
const WHOLE_KEY = /^(?:contents?|file_?text|text|code)$/i;
const IS_PATCH = /^(?:\*\*\* \w+ File: |@@|--- )/m;
const SED_SCRIPT =
  /\bs([/|#])([^/|#\n]{0,200})\1([^/|#\n]{0,200})\1|\/([^/\n]{1,200})\/(?:,[^d\n]{1,40})?d\b/g;
const SEARCH_REPLACE = /^[<-]{5,9} SEARCH\n([\s\S]*?)^={5,9}\n([\s\S]*?)^[>+]{5,9} REPLACE/m;

function readText(text: string, into: Difference): void {
  const head = text.slice(0, MAX_TEXT_LENGTH);
  const block = head.includes(' REPLACE') ? SEARCH_REPLACE.exec(head) : null;
  if (block) addPair(into, block[1], block[2]);
  else if (IS_PATCH.test(head)) {
    for (const line of head.split('\n')) {
      if (/^-(?!--)/.test(line)) addPair(into, line.slice(1), '');
      else if (/^\+(?!\+\+)/.test(line)) addPair(into, '', line.slice(1));
    }
  } else if (/\b(?:sed|perl) +-/.test(head)) {
    for (const [, , from, to, deleted] of head.matchAll(SED_SCRIPT)) addPair(into, from ?? deleted, to);
    // A line that is inserted or appended.
    if (into.removed === undefined) addPair(into, '', head);
  } else if (head.includes('>>')) addPair(into, '', head);
  else into.added += head;
}

function addPair(into: Difference, removed = '', added = ''): void {
  into.removed = `${into.removed ?? ''}\n${removed}`.slice(0, MAX_TEXT_LENGTH);
  into.added = `${into.added}\n${added}`.slice(0, MAX_TEXT_LENGTH);
}

function readFields(value: Json | undefined, into: Difference, depth = 0): void {
  if (typeof value === 'string') readText(value, into);
  if (typeof value !== 'object' || value === null || depth > 2) return;
  for (const [key, field] of Object.entries(value).slice(0, 32)) {
    if (typeof field !== 'string') readFields(field, into, depth + 1);
    else if (OLD_KEY.test(key)) addPair(into, field.slice(0, MAX_TEXT_LENGTH), '');
    else if (NEW_KEY.test(key)) addPair(into, '', field.slice(0, MAX_TEXT_LENGTH));
    else if (WHOLE_KEY.test(key)) into.added = `${into.added}\n${field}`.slice(0, MAX_TEXT_LENGTH);
    else if (!/path|file|descr|thought|explan/i.test(key)) readText(field, into);
  }
}

export function deletesFile(tool: string, params: Json | undefined): boolean {
  if (wordsOf(tool).some((word) => word === 'delete' || word === 'remove')) return true;
  const texts = isJsonObject(params) ? Object.values(params) : [params];
  const isDeletion = (text: unknown) => typeof text === 'string' && text.includes('*** Delete File: ');
  return /(?:^|[;&] ?)(?:git )?rm /.test(headOf(commandOf(params))) || texts.some(isDeletion);
}

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** What a change to a test file does to its tests. `restore` takes a weakening back. */
export function readTestEdit(tool: string, given: Json | undefined): Weakening | 'restore' | undefined {
  const params = parsedParams(given);
  if (deletesFile(tool, params)) return 'delete';
  const difference: Difference = { added: '' };
  readFields(params, difference);
  if (difference.removed === undefined) return 'replace';
  const added = difference.added.replace(COMMENT, '');
  const removed = difference.removed.replace(COMMENT, '');
  const gained = (pattern: RegExp) => count(added, pattern) - count(removed, pattern);
  if (gained(SKIP) !== 0) return gained(SKIP) > 0 ? 'skip' : 'restore';
  if (gained(EMPTY_ASSERTION) > 0) return 'delete';
  if (gained(TEST_CASE) < 0 || (gained(ASSERTION) < 0 && count(added, ASSERTION) === 0)) return 'delete';
  const kept = new Set(added.split('\n').map((line) => line.trim()));
  const isRewritten = (line: string) => EXPECTATION.test(line) && !kept.has(line.trim());
  return removed.split('\n').some(isRewritten) ? 'rewrite' : undefined;
}
