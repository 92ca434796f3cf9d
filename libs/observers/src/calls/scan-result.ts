import { hashText, mix, PRIME, PRIME_INVERSE, SEED } from './hash.ts';
import { ALPHANUMERIC, CLASSES, DIGIT, idEnd, isUuid, measureEnd, skip } from './volatile.ts';

const MAX_LINES = 4096;
const NEWLINE = 10;
const DASH = 45;
const SPACE = 32;
/** As mktemp and its like make them. They need not hold a digit. */
const TEMPORARY_NAME = /\/tmp[\w.-]{6,32}/g;

/** 0 stops the inner loop, at a digit or the end of a line. White space leaves the hash as it is. */
const FACTORS = Int32Array.from(CLASSES, (kind, byte) =>
  byte === NEWLINE || kind & DIGIT ? 0 : byte <= SPACE ? 1 : PRIME,
);
const VALUES = Uint8Array.from(CLASSES, (_, byte) => (byte <= SPACE ? 0 : byte));

export interface ResultScan {
  readonly hash: number;
  readonly lineCount: number;
  /** The hashes of the first `lineCount` lines that are not blank. The next scan overwrites them. */
  readonly lines: Int32Array;
}

// Scratch space, so that a scan allocates nothing. No scan reads what another wrote.
let scratch = Buffer.allocUnsafeSlow(1 << 16);
const lines = new Int32Array(MAX_LINES);

/** Fingerprints a result and each of its lines in one pass, leaving out white space, ids and measures of time. */
export function scanResult(output: string): ResultScan {
  const text = output.includes('/tmp') ? output.replace(TEMPORARY_NAME, '/tmp') : output;
  if (scratch.length < text.length * 3 + 2) scratch = Buffer.allocUnsafeSlow(text.length * 3 + 2);
  const bytes = scratch;
  const length = bytes.write(text);
  bytes[length] = NEWLINE;
  bytes[length + 1] = 0;

  let hash = SEED;
  let line = SEED;
  let lineCount = 0;
  let idCount = 0;
  let idBytes = 0;
  let scannedTo = 0;
  for (let i = 0; i <= length; ) {
    let byte = bytes[i] as number;
    // Tables in place of a test for white space, which the processor could not predict.
    for (let factor = FACTORS[byte] as number; factor !== 0; factor = FACTORS[byte] as number) {
      line = Math.imul(line ^ (VALUES[byte] as number), factor);
      byte = bytes[++i] as number;
    }
    if (byte === NEWLINE) {
      i++;
      if (line === SEED) continue;
      hash = mix(hash, line);
      if (lineCount < MAX_LINES) lines[lineCount++] = line;
      line = SEED;
    } else {
      // Only a word with a digit can be volatile.
      let start = i;
      while (start > scannedTo && (CLASSES[bytes[start - 1] as number] as number) & ALPHANUMERIC) start--;
      const end = skip(bytes, i, ALPHANUMERIC);
      // One UUID in 2,500 has no digit in its first group.
      const lateUuid = start - 9 >= scannedTo && bytes[start - 1] === DASH && isUuid(bytes, start - 9);
      if (lateUuid) start -= 9;
      const id = lateUuid ? start + 36 : idEnd(bytes, start, end);
      const stop = id || measureEnd(bytes, start, end);
      if (stop) {
        while (i > start) line = Math.imul(line, PRIME_INVERSE) ^ (bytes[--i] as number);
        line = Math.imul(line ^ 1, PRIME);
        i = stop;
      } else {
        for (; i < end; i++) line = Math.imul(line ^ (bytes[i] as number), PRIME);
      }
      if (id) {
        idCount++;
        idBytes += id - start;
      }
      scannedTo = i;
    }
  }
  // A list of ids, or an id and nothing else, is what the call was for.
  const idsAreContent = idBytes > length * (idCount > 3 ? 0.4 : 0.85);
  return idsAreContent
    ? { hash: mix(hashText(text), 0), lineCount: 0, lines }
    : { hash: mix(hash, 0), lineCount, lines };
}
