import { readFileSync } from 'node:fs';
import { type Run, runs } from '../workload.ts';

export const PARAPHRASES: Readonly<Record<string, string>> = JSON.parse(
  readFileSync(new URL('paraphrases.json', import.meta.url), 'utf8'),
).paraphrases;

export interface Task {
  readonly session_id: string;
  readonly task: string;
  readonly run: Run;
}

/** For each distinct task, the run with the lowest session id. */
export function distinctTasks(): Task[] {
  const all = runs().map((run): Task => ({ ...JSON.parse(run[0] as string), run }));
  const lastFirst = all.filter(({ task }) => task).sort((a, b) => (a.session_id > b.session_id ? -1 : 1));
  const chosen = new Set(new Map(lastFirst.map((one) => [one.task, one])).values());
  return all.filter((one) => chosen.has(one));
}

export const wordsOf = (text: string) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

/** How tasks begin, up to 20 words, as a user might ask for them. */
export function taskQueries(count: number): string[] {
  return distinctTasks()
    .slice(0, count)
    .map(({ task }) => wordsOf(task).slice(0, 20).join(' '));
}
