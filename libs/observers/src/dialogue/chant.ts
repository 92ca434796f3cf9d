/** A stretch of a reply that is one passage, over and over. */
export interface Chant {
  readonly passage: string;
  readonly times: number;
}

const MIN_TIMES = 8;
const MIN_LENGTH = 120;
const MAX_PASSAGE_LENGTH = 600;
const PROBE_LENGTH = 24;
/** Every stretch that is long enough holds one probe and its next copy. */
const PROBE_STEP = 64;

/** Rules, tables, rows of numbers and code repeat for good reason. */
function isProse(passage: string): boolean {
  const letters = passage.match(/\p{L}/gu) ?? [];
  return letters.length * 2 > passage.length && new Set(letters).size > 2 && !/[|{}<>\t]/.test(passage);
}

const isFenced = (text: string, at: number) => text.slice(0, at).split('```').length % 2 === 0;

/** Looks for a probe's next copy, and measures how far the text keeps that period. Its work is linear. */
export function findChant(text: string): Chant | undefined {
  for (let at = 0; at + MIN_LENGTH - PROBE_STEP < text.length; at += PROBE_STEP) {
    const probe = text.slice(at, at + PROBE_LENGTH);
    const period = text.slice(at + 1, at + MAX_PASSAGE_LENGTH + PROBE_LENGTH).indexOf(probe) + 1;
    if (period === 0) continue;
    let start = at;
    let end = at + period;
    while (start > at - PROBE_STEP && start > 0 && text[start - 1] === text[start - 1 + period]) start--;
    while (end < text.length && text[end] === text[end - period]) end++;
    // The last copy may lack the space or line break after it.
    const times = Math.floor((end - start + 1) / period);
    const passage = text.slice(start, start + period);
    if (times >= MIN_TIMES && end - start >= MIN_LENGTH && isProse(passage))
      return isFenced(text, start) ? undefined : { passage: passage.trim(), times };
    at = Math.max(at, end - period - PROBE_STEP);
  }
  return undefined;
}
