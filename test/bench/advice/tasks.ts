import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { deriveId } from '@trimtab/events';
import { ROOT } from '../../rig/index.ts';

const ARCHIVE = join(ROOT, '..', 'shared', 'live-model', 'spider.tar.xz');

export interface Task {
  readonly db: string;
  readonly question: string;
  readonly gold: string;
  readonly hardness: string;
}

export type Part = 'history' | 'tune' | 'report';
const PARTS: readonly Part[] = ['history', 'history', 'tune', 'report', 'report'];

/** By the right answer, since Spider asks many questions twice in other words. */
export const partOf = ({ db, gold }: Task) =>
  PARTS[Number.parseInt(deriveId(db, gold.toLowerCase().replace(/\s+/g, '')).slice(0, 8), 16) % PARTS.length];

/** Shaped like the SDK's own ids, and the same on every run, since a lesson names its runs in the prompt. */
export const sessionIdOf = ({ db, question }: Task, role: string) =>
  deriveId(db, question, role)
    .repeat(2)
    .replace(/(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');

export type Answer = { readonly rows: unknown[][]; readonly error?: undefined } | { readonly error: string };

export interface Tasks {
  readonly all: readonly Task[];
  run(db: string, query: string): Promise<Answer>;
  close(): void;
}

/** A folder with `tasks.jsonl`, and a SQLite file in `dbs/` for each `db` that it names. */
export function openTasks(given: string | undefined, scratch: string): Tasks {
  if (!given && !existsSync(ARCHIVE))
    throw new Error('Set ADVICE_TASKS to a folder with tasks.jsonl and dbs/. See docs/advice.md.');
  if (!given) execFileSync('tar', ['-xJf', ARCHIVE, '-C', scratch]);
  const folder = resolve(given ?? scratch);
  const all: Task[] = readFileSync(join(folder, 'tasks.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const files = new Map(
    readdirSync(join(folder, 'dbs')).map((name) => [name.replace(/\.\w+$/, ''), join(folder, 'dbs', name)]),
  );
  const python = spawn('python3', [join(import.meta.dirname, 'run-query.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  return {
    // In an order that mixes the databases, and is the same every time.
    all: all.sort((a, b) => (deriveId(a.question) < deriveId(b.question) ? -1 : 1)),
    async run(db, query) {
      python.stdin.write(`${JSON.stringify([files.get(db), query])}\n`);
      return JSON.parse((await answers.next()).value);
    },
    close: () => python.stdin.end(),
  };
}

export async function tablesOf(tasks: Tasks, db: string): Promise<string[]> {
  const answer = await tasks.run(
    db,
    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  );
  return 'rows' in answer ? answer.rows.map(([name]) => String(name)) : [];
}

export const outputOf = (answer: Answer): string =>
  'rows' in answer
    ? answer.rows
        .slice(0, 30)
        .map((row) => row.join(' | '))
        .join('\n')
    : `Error: ${answer.error}`;

export const toolCall = (query: string, answer: Answer) =>
  ({ name: 'sql', params: { query }, output: outputOf(answer), success: 'rows' in answer }) as const;
