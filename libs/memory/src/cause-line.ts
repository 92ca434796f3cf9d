import { COLOUR, CURSOR } from './colours.ts';

// Finds the line of a failed call's output that names its cause. The report does the same inside ClickHouse, so that
// whole outputs need not leave it. Both go by these tables, whose patterns must mean the same in RE2.

const END_LENGTH = 4000;
const LINE_LENGTH = 1000;
const { raw } = String;

/** In order. The last three bring a message up to the line that announces it. */
const REWRITES = [
  [COLOUR, ''],
  [CURSOR, ' '],
  [raw`\r`, '\n'],
  [raw`\t`, ' '],
  [raw`panicked at [^\n]{0,200}:\n`, 'panicked: '],
  [raw`rror:(?: \|-)? ?\n {0,16}`, 'rror: '],
  [raw`ERROR: ?\n {0,16}`, 'ERROR: '],
] as const;
/** JSON is read as one line, however it is indented, but for the lines of the text that it carries. */
const IS_JSON = raw`^\s{0,8}\{\s{0,16}"`;
const JSON_REWRITES = [
  [raw`\n {0,64}`, ''],
  [raw`\\n`, '\n'],
] as const;

/** Says that something failed and not why, or only quotes code and the names of tests. */
const NOISE = [
  raw`^(?:[=_!*⎯─-]{3}|\[(?:INFO|WARN)|[✓✔√●×✕✗❯>|] |\d{1,6} ?\||\d{1,3}\) |at |File "|raise |except |throw |def |ok |not ok |PASS|Traceback |During handling|The above exception)`,
  raw`^(?:\[ERROR\] )?(?:FAIL(?:ED|URES?)?\b|Fail(?:ures?|ed)(?:/Error)?:|Failed \w{1,99}[.\w]{0,99} \[|Failed!|Errors?: ?$|ERROR:? \w{1,99} \(|BUILD FAIL|COMPILATION ERROR|Tests? run:|There w\w{2,3} \d|test \S{1,200} \.\.\. |failures:)`,
  raw`\b\d{1,6} (?:failed|failing|failures?|errors?|problems?)\b|\b(?:PASSED|FAILED|ERROR)(?: {1,200}\[ {0,2}\d{1,3}%\])?$|^\S{1,200}\.py(?::\d{1,6}: \w{1,99}$| [.FEsx]{1,200}(?: |$))`,
  raw`^\W{0,2}(?:[Ee]rror: )?(?:(?:[Cc]ommand|[Pp]rocess) (?:failed|completed|exited)\b|[Ee]xit (?:code|status))|^(?:error: (?:test failed|could not compile|aborting)|npm (?:ERR!|error) (?:Test failed|Lifecycle|code (?:ELIFE|\d))|make\S{0,4}: \*\*\* \[)`,
].join('|');

const EXCEPTION = raw`[\w.$]{0,200}(?:Error|Exception)(?: \[\w{1,40}\])?(?::|$)`;
const TELLING = raw`error|exception|fail|fatal|denied|refused|not found|no such|cannot|could not|unable to|invalid|timed? ?out`;

interface Rule {
  readonly pattern: string;
  readonly last?: boolean;
  /** The rule holds only for outputs that have this text. */
  readonly given?: string;
  readonly ignoreCase?: boolean;
  /** Lines of NOISE count too. */
  readonly noise?: boolean;
}

/** The first rule that any line meets decides. */
const RULES: readonly Rule[] = [
  // pytest: the exception, else whatever it marks, else its summary.
  { pattern: raw`^E {1,16}${EXCEPTION}`, last: true, noise: true },
  { pattern: raw`^E {2,16}\S`, noise: true },
  { pattern: raw`^(?:FAILED|ERROR) \S[^\n]{0,300} - \S`, noise: true },
  // Python and Java name the cause last, and most other tools first.
  {
    pattern: raw`^(?:${EXCEPTION}|(?:\w{1,60}\.){1,9}[A-Z]\w{1,60}: )`,
    last: true,
    given: 'Traceback (most recent',
  },
  { pattern: '^Caused by: ', last: true },
  { pattern: raw`^(?:Uncaught |Exception in thread "[^"]{0,99}" )?${EXCEPTION}` },
  {
    pattern: raw`^panic: |panicked: |\b[Ee]rror(?:\[\w{1,9}\]| [A-Z]{2,4}\d{1,5})?: \S|^\w{1,99}_test\.go:\d{1,6}: `,
  },
  { pattern: raw`^(?:expect(?:\(|ed\b)|assert|failed asserting)`, ignoreCase: true },
  { pattern: TELLING, ignoreCase: true, last: true, given: 'Traceback (most recent' },
  { pattern: TELLING, ignoreCase: true },
  { pattern: raw`\b\d{1,6} (?:failed|failing|failures?|errors?)\b`, noise: true },
  { pattern: '.' },
  { pattern: '.', noise: true },
];

/** A status that stands on a line of its own, as in a response's head. */
const STATUS = raw`(?:^|\n)\W{0,4}(?:HTTP(?:/[\d.]{1,3})?|[Ss]tatus(?:[ _]?[Cc]ode)?:) ([45]\d\d)\b`;

export interface CauseLine {
  readonly line: string;
  /** An HTTP status, or empty. */
  readonly status: string;
}

const compile = (table: readonly (readonly [string, string])[]) =>
  table.map(([pattern, by]) => [new RegExp(pattern, 'g'), by] as const);
const rewrite = (text: string, table: ReturnType<typeof compile>) =>
  table.reduce((result, [pattern, by]) => result.replace(pattern, by), text);
const COMPILED = {
  rewrites: compile(REWRITES),
  jsonRewrites: compile(JSON_REWRITES),
  isJson: new RegExp(IS_JSON),
  noise: new RegExp(NOISE),
  status: new RegExp(STATUS),
  rules: RULES.map((rule) => ({ ...rule, regex: new RegExp(rule.pattern, rule.ignoreCase ? 'i' : '') })),
};

export function causeLine(output: string): CauseLine {
  const ends =
    output.length > 2 * END_LENGTH ? `${output.slice(0, END_LENGTH)}\n${output.slice(-END_LENGTH)}` : output;
  const text = rewrite(
    COMPILED.isJson.test(ends) ? rewrite(ends, COMPILED.jsonRewrites) : ends,
    COMPILED.rewrites,
  );
  const all = text
    .split('\n')
    .map((line) => line.slice(0, LINE_LENGTH).trim())
    .filter((line) => /\p{L}/u.test(line));
  const telling = all.filter((line) => !COMPILED.noise.test(line));
  const status = COMPILED.status.exec(text)?.[1] ?? '';
  for (const { regex, last, given = '', noise } of COMPILED.rules) {
    const lines = text.includes(given) ? (noise ? all : telling) : [];
    const line = (last ? lines.toReversed() : lines).find((one) => regex.test(one));
    if (line) return { line, status };
  }
  return { line: '', status };
}

const literal = (text: string) => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
const rewriteSql = (text: string, table: readonly (readonly [string, string])[]) =>
  table.reduce((sql, [pattern, by]) => `replaceRegexpAll(${sql}, ${literal(pattern)}, ${literal(by)})`, text);

function ruleSql({ pattern, last, given, ignoreCase, noise }: Rule): string {
  const matches = `match(one, ${literal((ignoreCase ? '(?i)' : '') + pattern)})`;
  const found = `${last ? 'arrayLast' : 'arrayFirst'}(one -> ${matches}, ${noise ? 'lines' : 'telling'})`;
  return given ? `if(position(shown, ${literal(given)}) > 0, ${found}, '')` : found;
}

/** A WITH clause that gives `line` and `status` for the column `text`. */
export const CAUSE_LINE_SQL = raw`WITH
  ifNull(if(lengthUTF8(text) > ${2 * END_LENGTH},
    concat(leftUTF8(text, ${END_LENGTH}), '\n', rightUTF8(text, ${END_LENGTH})), text), '') AS ends,
  ${rewriteSql(`if(match(ends, ${literal(IS_JSON)}), ${rewriteSql('ends', JSON_REWRITES)}, ends)`, REWRITES)} AS shown,
  arrayFilter(one -> match(one, '\\pL'),
    arrayMap(one -> trimBoth(leftUTF8(one, ${LINE_LENGTH})), splitByChar('\n', shown))) AS lines,
  arrayFilter(one -> NOT match(one, ${literal(NOISE)}), lines) AS telling,
  arrayFirst(one -> one != '', [${RULES.map(ruleSql).join(', ')}]) AS line,
  extract(shown, ${literal(STATUS)}) AS status`;
