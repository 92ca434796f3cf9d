import { isJsonText } from '@trimtab/observers';
import type { LessonStep } from './lesson.ts';
import { GAP } from './particulars.ts';

/** Within what an assessment's evidence may hold. */
const MAX_LENGTH = 900;

function changeOf({ removed, added }: LessonStep): string | undefined {
  if (added) return removed ? `with ${added} in place of ${removed}` : `with ${added}`;
  return removed ? `without ${removed}` : undefined;
}

function linesOf(step: LessonStep): string {
  const { tool, text, showed, added } = step;
  const change = changeOf(step);
  if (!change) return `${tool}: ${text}${showed ? `\n→ ${showed.replaceAll('\n', '\n  ')}` : ''}`;
  // What is left of commands that have little in common would only mislead.
  const gapAt = text.indexOf(GAP);
  const isLegible =
    isJsonText(text) || gapAt < 0 || (gapAt > 0 && (added === tool || gapAt === text.length - 1));
  return isLegible ? `${tool}: ${text}\n(${change})` : `${tool}: a like call, ${change}`;
}

/** The steps as plain text. The last ones matter most, so it is the first that go when there is no room. */
export function stepsText(steps: readonly LessonStep[]): string {
  const text = steps.map(linesOf).join('\n');
  if (text.length > MAX_LENGTH && steps.length > 1) return stepsText(steps.slice(1));
  return text.slice(0, MAX_LENGTH).toWellFormed();
}
