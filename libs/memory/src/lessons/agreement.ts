import { distinctWords, isJsonText } from '@trimtab/observers';
import type { Failure } from './failures.ts';
import { GAP, tokensOf, withGaps } from './particulars.ts';

/** The share of tasks that must have something for it to count as common to them. */
const MOST = 0.8;

/** A stored failure. */
export interface PastFailure extends Failure {
  readonly session_id: string;
  /** A hash of its session's task. */
  readonly task: string;
  /** The lesson that the agent was shown for it, or empty. */
  readonly lesson_id: string;
}

export interface Sample extends PastFailure {
  readonly errorWords: ReadonlySet<string>;
  readonly callWords: ReadonlySet<string>;
}

export function sampleOf(failure: PastFailure): Sample {
  const [errorWords, callWords] = [failure.error, failure.text].map((text) => new Set(distinctWords(text)));
  return { ...failure, errorWords: errorWords as Set<string>, callWords: callWords as Set<string> };
}

export const has = (key: string) => (run: Sample) => run.steps.some((step) => step.key === key);

/** The first of each task, so that a task which is run again and again has one voice. */
export function onePerTask<T extends { readonly task: string }>(items: readonly T[]): T[] {
  const tasks = new Set<string>();
  return items.filter(({ task }) => !tasks.has(task) && tasks.add(task));
}

export const isMost = (count: number, total: number): boolean => count >= MOST * total;

/** What most of the sets hold. */
export function commonTo(sets: readonly Iterable<string>[]): string[] {
  const counts = new Map<string, number>();
  for (const set of sets) for (const item of new Set(set)) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].flatMap(([item, count]) => (isMost(count, sets.length) ? item : []));
}

/** Two tasks can be about one customer, and then they agree on that customer's name and address too. */
export function areAboutDifferentRecords(runs: readonly PastFailure[]): boolean {
  const counts = new Map<string, number>();
  for (const subject of runs.flatMap(({ subjects }) => subjects))
    counts.set(subject, (counts.get(subject) ?? 0) + 1);
  return runs.length === 1 || ![...counts.values()].some((count) => isMost(count, runs.length));
}

/** The shortest of some texts, with a gap wherever most of the others do not have the same. */
export function template(texts: readonly string[]): string {
  const common = new Set(commonTo(texts.map((text) => tokensOf(text).map(({ key }) => key))));
  const shortest = texts.reduce((best, text) => (text.length < best.length ? text : best));
  const keeps = (token: string) =>
    common.has(token.toLowerCase()) || (isJsonText(shortest) && /^[{}[\]:,"]$/.test(token));
  return withGaps(shortest, keeps)
    .replace(/(["'])[^"']*\1/g, (quoted, quote) => (/…[^…]+…/.test(quoted) ? quote + GAP + quote : quoted))
    .replace(/…(?:[ ,()]{0,4}…)+/g, GAP);
}
