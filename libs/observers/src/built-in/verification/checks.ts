import type { ToolInvoked } from '@trimtab/events';
import { commandOf } from '../../calls/arguments.ts';
import { withoutEcho } from '../../calls/echo.ts';
import { TAIL_LENGTH } from '../../calls/errors.ts';
import { hashText, mix } from '../../calls/hash.ts';
import { wordsOf } from '../../calls/intent.ts';
import { memoize } from '../../calls/memoize.ts';
import { headOf, simpleCommands } from '../../calls/shell.ts';
import type { ToolCall } from '../../calls/tool-call.ts';

/** `build` also stands for linters and type checkers. */
export type CheckKind = 'test' | 'build';

/** A call that tells whether the work is right. */
export interface Check {
  readonly kind: CheckKind;
  readonly call_index: number;
  readonly failed: boolean;
  /** The same for the same check, however its output is piped or flagged. */
  readonly key: number;
}

const words = (list: string) => new Set(list.split(' '));

const TEST_PROGRAMS = words(
  'pytest py.test unittest nosetests tox nox jest vitest mocha ava karma rspec phpunit pest ctest bats behave',
);
const BUILD_PROGRAMS = words(
  'tsc mypy pyright ruff flake8 pylint eslint biome rubocop shellcheck golangci-lint phpstan pre-commit',
);
/** Programs whose next words say what they do. */
const RUNNERS = words(
  'npm pnpm yarn bun deno node make just task rake rails cargo go mvn mvnw gradle gradlew dotnet swift mix sbt bazel ' +
    'composer flutter dart stack cabal zig ant lein playwright cypress manage.py setup.py artisan nx turbo hatch xcodebuild',
);
/** Words that come before the program itself. */
const WRAPPER =
  /^(?:\w+=.*|-.*|\d+[smh]?|sudo|env|time|timeout|nice|npx|bunx|uvx?|poetry|pipenv|pdm|bundle|exec|run|xvfb-run|coverage|python[\d.]*|php|ruby|bash|sh)$/;
const TEST_WORD =
  /^(?:--|[\w:-]{0,60}:)?(?:(?:unit|integration|e2e)[-:_]?)?(?:tests?|specs?|nextest|check|verify|e2e|ci)(?:$|[-:_])/;
const BUILD_WORD = /^(?:build|compile|lint|clippy|vet|type-?check|tsc)(?:$|[-:_])/;
const TEST_SCRIPT = /^(?:run[-_]?tests?|tests?|check)(?:\.(?:sh|py|js|rb|bat|ps1))?$/;
const MAY_CHECK = new RegExp(
  `test|spec|check|verify|e2e|\\bci\\b|build|compile|lint|clippy|vet|\\b(?:${[...TEST_PROGRAMS, ...BUILD_PROGRAMS].join('|')})\\b`,
);
const NOT_A_RUN = /^(?:--(?:help|version|collect-only|co|list)|install|add|i|uninstall|remove)$/;

function kindOfCommand(given: readonly string[]): CheckKind | undefined {
  const start = given.findIndex((word) => !WRAPPER.test(word.slice(word.lastIndexOf('/') + 1)));
  const [path, ...rest] = start < 0 ? [] : given.slice(start);
  if (path === undefined || rest.some((word) => NOT_A_RUN.test(word))) return undefined;
  const program = path.slice(path.lastIndexOf('/') + 1);
  // A bare "test" is the shell's own.
  if (TEST_PROGRAMS.has(program) || (TEST_SCRIPT.test(program) && path !== 'test')) return 'test';
  if (BUILD_PROGRAMS.has(program)) return 'build';
  // "npm ci" installs, and "cargo check" compiles.
  if (!RUNNERS.has(program) || (program === 'npm' && rest[0] === 'ci')) return undefined;
  if (program === 'cargo' && rest[0] === 'check') return 'build';
  const verbs = rest.slice(0, 4);
  if (verbs.some((word) => TEST_WORD.test(word) || TEST_PROGRAMS.has(word))) return 'test';
  return verbs.some((word) => BUILD_WORD.test(word) || BUILD_PROGRAMS.has(word)) ? 'build' : undefined;
}

const RUNS = words('run runner exec execute suite project all unit');
const kindOfTool = memoize((name): CheckKind | '' => {
  const parts = wordsOf(name.slice(name.lastIndexOf('__') + 1)).filter(
    (word) => word && !RUNS.has(word) && !RUNNERS.has(word),
  );
  const [only = '', other] = parts;
  if (other !== undefined) return '';
  if (TEST_PROGRAMS.has(only) || /^(?:tests?|specs?|checks|ci)$/.test(only)) return 'test';
  return BUILD_PROGRAMS.has(only) || /^(?:build|compile|lint|linter|typecheck)$/.test(only) ? 'build' : '';
});

/** How test runners sum up, whatever started them. */
const TALLY =
  /\b\d{1,6} (?:tests? )?(?:passed|passing|failing)\b|\b\d{1,6} (?:tests? failed|failed(?:, \d| in \d))|^Ran \d{1,6} tests?\b|\bTests run: \d|^test result: |\b\d{1,6} (?:examples?|tests?), \d{1,6} (?:failures?|assertions)/m;
const FAILING_TALLY =
  /\b[1-9]\d{0,5} (?:tests? )?(?:failed|failing|failures?)\b|^(?:FAILED|FAIL)\b|^# fail [1-9]/m;
const CLEAN_TALLY = /\b[1-9]\d{0,5} (?:tests? )?(?:passed|passing)\b|^OK\b/m;
const ERROR_TALLY = /\b[1-9]\d{0,5} errors?\b|threshold|coverage/i;

const NONE_FAILED = /\b0 failed\b/;

const lastLine = (text: string) => text.trimEnd().split('\n').at(-1) as string;

/** The check that a call made, if it made one and has its result. */
export function readCheck(event: ToolInvoked, call: ToolCall): Check | undefined {
  if (call.effect !== 'unknown' && call.effect !== 'change') return undefined;
  const command = commandOf(event.params);
  const tail = withoutEcho(event.output).slice(-TAIL_LENGTH).replaceAll('\\n', '\n');
  const commands = command !== undefined && MAY_CHECK.test(headOf(command)) ? simpleCommands(command) : [];
  const run = commands.findLast(kindOfCommand);
  const named = run ? kindOfCommand(run) : kindOfTool(event.name);
  // Some editing tools run the tests, and end with the tally. Others show the file, which may hold anything.
  const summary = call.effect === 'change' && !command?.includes(' ') ? lastLine(tail) : tail;
  const kind = named || (TALLY.test(summary) ? 'test' : undefined);
  if (!kind) return undefined;
  // Tests that pass may print errors, and a command after them may fail.
  const isClean = CLEAN_TALLY.test(tail) && (NONE_FAILED.test(tail) || !ERROR_TALLY.test(tail));
  const failed = FAILING_TALLY.test(tail) || (call.error_hash !== 0 && !isClean);
  if (call.pending && !failed && !isClean) return undefined;
  const key = run ? mix(hashText(run.filter((word) => word[0] !== '-').join(' ')), 0) : call.call_hash;
  return { kind, call_index: call.call_index, failed, key };
}
