import { mix } from './hash.ts';
import type { ResultScan } from './scan-result.ts';

/** A Bloom filter of the lines read so far, in words of 16 bits. Empty until the first read. */
export type SeenLines = readonly number[];

export const SEEN_WORDS = 256;
const BITS = SEEN_WORDS * 16;
/** A shorter result could match by chance. */
export const MIN_LINES = 6;

const bitOf = (line: number, target: number) => mix(line, target) % BITS;

/** Whether the lines were all read before, but for a header and a footer. */
export function wereSeen(
  seen: SeenLines,
  { lines, lineCount }: ResultScan,
  target: number,
  isTable: boolean,
): boolean {
  // Each page of a table may say where it begins and where the next one does.
  let allowed = Math.min(2, Math.floor(lineCount / (isTable ? 6 : 10)));
  for (let i = 0; i < lineCount && allowed >= 0; i++) {
    const bit = bitOf(lines[i] as number, target);
    if (!((seen[bit >> 4] ?? 0) & (1 << (bit & 15)))) allowed--;
  }
  return allowed >= 0;
}

/** Starts afresh once half full, when new lines would begin to look familiar. */
export function withLines(seen: SeenLines, { lines, lineCount }: ResultScan, target: number): SeenLines {
  const isFull = lineCount + estimatedBits(seen) > BITS / 2;
  const next = isFull || seen.length === 0 ? new Array<number>(SEEN_WORDS).fill(0) : seen.slice();
  for (let i = 0; i < Math.min(lineCount, BITS / 2); i++) {
    const bit = bitOf(lines[i] as number, target);
    next[bit >> 4] = (next[bit >> 4] as number) | (1 << (bit & 15));
  }
  return next;
}

/** Counts one bit of every word. */
function estimatedBits(seen: SeenLines): number {
  let count = 0;
  for (const word of seen) count += word & 1;
  return count * 16;
}
