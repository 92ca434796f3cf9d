import { distinctWords } from '@trimtab/observers';
import { areAboutDifferentRecords, has, type Sample, template } from './agreement.ts';
import type { LessonStep } from './lesson.ts';
import { GAP, withGaps, withoutIdentifiers, withoutValues } from './particulars.ts';
import { isBare, type Step } from './steps.ts';

// All the text that a lesson carries from some runs to another comes from here.

const MAX_STEPS = 4;

const stepWith = (key: string, { steps }: Sample) => steps.find((step) => step.key === key) as Step;

/** Without what the calls put into it, where that may be one customer's. */
export function commonError(tasks: readonly Sample[]): string {
  const error = withoutIdentifiers(template(tasks.map((run) => run.error)));
  if (areAboutDifferentRecords(tasks)) return error;
  const [{ text, callWords }] = tasks as [Sample];
  const shape = distinctWords(withoutValues(text));
  return withGaps(error, (token) =>
    distinctWords(token).every((word) => shape.includes(word) || !(callWords.has(word) || /\d/.test(word))),
  );
}

/** The steps that most of these runs took, with only the values that they agree on. */
export function commonSteps(keys: readonly string[], tasks: readonly Sample[]): LessonStep[] {
  const steps = keys.flatMap((key): (LessonStep & Pick<Step, 'kind'>)[] => {
    const runs = tasks.filter(has(key));
    const { kind, tool, showed, edit } = stepWith(key, runs[0] as Sample);
    const texts = runs.map((run) => stepWith(key, run).text);
    if (areAboutDifferentRecords(runs)) return [{ kind, tool, text: template(texts), showed, ...edit }];
    // What suited one customer, such as a refund in place of an exchange, is no lesson for the next.
    return edit || showed !== undefined ? [] : [{ kind, tool, text: template(texts.map(withoutValues)) }];
  });
  const addsNothing = (step: (typeof steps)[number]) =>
    isBare(step) &&
    steps.some((other) => !isBare(other) && (other.text === step.text || step.text.includes(GAP)));
  return steps
    .filter((step) => !addsNothing(step))
    .slice(-MAX_STEPS)
    .map(({ kind, ...step }) => step);
}
