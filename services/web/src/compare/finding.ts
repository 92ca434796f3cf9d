import { count, plural } from '../ui/format.ts';
import type { Likeness, Step } from './align.ts';

export const isDifference = ({ likeness }: Step) => likeness !== 'same' && likeness !== 'hidden';

/** Where the runs part, or else the first result that differs, or -1. Results alone often differ by a time or an id. */
export function firstDifference(steps: readonly Step[]): number {
  const parting = steps.findIndex(({ likeness }) => likeness === 'differs' || likeness === 'outcome');
  return parting >= 0 ? parting : steps.findIndex(isDifference);
}

/** How two runs compare, in a sentence or three. */
export function findingOf(steps: readonly Step[]): string {
  const tally = (likeness: Likeness) => steps.filter((step) => step.likeness === likeness).length;
  const [results, hidden] = [tally('result') + tally('outcome'), tally('hidden')];
  const unknown =
    hidden > 0 ? ` ${plural(hidden, 'call')} cannot be compared, since the sender hid the content.` : '';
  const at = firstDifference(steps);
  const step = steps[at];
  if (!step)
    return hidden > 0
      ? `No difference is to be seen.${unknown}`
      : 'Both made the same calls, with the same results.';
  const others = `${count(results)} with ${results === 1 ? 'a different result' : 'different results'}`;
  if (step.likeness === 'result')
    return `Both made the same calls, ${others}. The first is call ${count(at + 1)}.${unknown}`;
  const shared = `They have ${plural(steps.length - tally('differs') - hidden, 'call')} in common${results > 0 ? `, ${others}` : ''}.`;
  if (step.likeness === 'outcome') {
    const how =
      step.a?.event.success === false ? 'failed in A and passed in B' : 'passed in A and failed in B';
    return `They part at call ${count(at + 1)}, which ${how}. ${shared}${unknown}`;
  }
  return `${at === 0 ? 'They differ from the start' : `They part after call ${count(at)}`}. ${shared}${unknown}`;
}
