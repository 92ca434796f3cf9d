import { type CallText, distinctWords } from '@trimtab/observers';
import { areAboutDifferentRecords, commonTo, onePerTask, type Sample } from './agreement.ts';
import type { Condition, Lesson } from './lesson.ts';
import { withoutIdentifiers, withoutValues } from './particulars.ts';
import type { Step } from './steps.ts';

/** A word sets runs apart when so many of the others, drawn at random, would all have it less often than this. */
const BY_CHANCE = 0.25;
const MAX_DRAWS = 8;

type Wording = Pick<Sample, 'errorWords' | 'callWords'>;

export const meets = ({ errorWords, callWords }: Wording, { error_words, call_words }: Condition) =>
  error_words.every((word) => errorWords.has(word)) && call_words.every((word) => callWords.has(word));

/** The words of the call that set these runs apart: "unknown column name" has another answer for each table. */
export function callWordsOf(step: Step, tasks: readonly Sample[], sameError: readonly Sample[]): string[] {
  const own = new Set(tasks.map(({ task }) => task));
  const others = onePerTask(sameError.filter(({ task }) => !own.has(task)));
  const named = distinctWords(step.kind === 'look-up' ? step.text : (step.edit?.removed ?? ''));
  function setsApart(word: string): boolean {
    const hasIt = (runs: readonly Sample[]) => runs.filter(({ callWords }) => callWords.has(word)).length;
    const shareOfOthers = (hasIt(others) + 0.5) / Math.max(others.length, 0.5);
    const draws = hasIt(tasks) === tasks.length ? Math.min(tasks.length, MAX_DRAWS) : 2;
    return shareOfOthers ** draws < BY_CHANCE;
  }
  const keepsValues = areAboutDifferentRecords(tasks);
  const texts = tasks.map(({ text }) => (keepsValues ? text : withoutValues(text)));
  const shared = commonTo(texts.map((text) => distinctWords(withoutIdentifiers(text))));
  return shared.filter((word) => named.includes(word) || setsApart(word));
}

/** The lessons that fit an error. A tool or a call that is not given fits any. */
export function fittingLessons(
  lessons: readonly Lesson[],
  failure: Partial<CallText> & { error: string },
): Lesson[] {
  const errorWords = new Set(distinctWords(failure.error));
  const callWords = new Set(distinctWords(failure.text ?? ''));
  const fitting = lessons.filter(
    (lesson) =>
      !lesson.retired &&
      (failure.tool ?? lesson.tool) === lesson.tool &&
      meets({ errorWords, callWords }, failure.text === undefined ? { ...lesson, call_words: [] } : lesson),
  );
  // A call may be about several things, and the error may say which of them is at fault.
  const isNamed = ({ call_words }: Lesson) => Number(call_words.some((word) => errorWords.has(word)));
  return fitting.sort((a, b) => isNamed(b) - isNamed(a));
}
