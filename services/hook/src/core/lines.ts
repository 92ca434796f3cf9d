import type { JsonObject } from '@trimtab/events';
import { attempt } from './cache.ts';
import { fs, parseObject } from './fields.ts';

/** Where a line is in its file, in bytes. */
export interface Place {
  readonly offset: number;
  readonly length: number;
}

export interface Line extends Place {
  readonly value: JsonObject;
}

/** The most that one hook reads. A longer backlog is passed over, up to its last part. */
const MAX_READ_BYTES = 8 * 1024 * 1024;

export const sizeOf = (file: string | undefined) =>
  attempt(() => (file ? fs.statSync(file, { throwIfNoEntry: false })?.size : 0)) ?? 0;

function readBytes(file: string, { offset, length }: Place): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  const read = attempt(() => {
    const descriptor = fs.openSync(file, 'r');
    const count = fs.readSync(descriptor, bytes, 0, length, offset);
    fs.closeSync(descriptor);
    return count;
  });
  return bytes.subarray(0, read ?? 0);
}

export const readLine = (file: string, place: Place) => parseObject(readBytes(file, place).toString());

/**
 * The whole lines of an agent's JSON Lines file from a byte on, and where to read on from.
 * With `needles`, only the lines that hold one of them are parsed.
 */
export function readLines(file: string | undefined, from = 0, needles?: readonly string[]) {
  const lines: Line[] = [];
  const size = sizeOf(file);
  if (!file || size === 0 || size === from) return { lines, next: from };
  const start = Math.max(from <= size ? from : 0, size - MAX_READ_BYTES);
  const bytes = readBytes(file, { offset: start, length: size - start });
  let at = 0;
  for (let end = bytes.indexOf('\n'); end >= 0; at = end + 1, end = bytes.indexOf('\n', at)) {
    const source = bytes.subarray(at, end);
    if (!needles || needles.some((needle) => source.includes(needle)))
      lines.push({ value: parseObject(source.toString()), offset: start + at, length: end - at });
  }
  return { lines, next: start + at };
}

/** How much of a session's file has been read. */
export interface Reading {
  transcript_bytes: number;
}

/** The lines that the file has gained. It moves the read position past them. */
export function takeLines(file: string | undefined, progress: Partial<Reading>, needles?: readonly string[]) {
  const { lines, next } = readLines(file, progress.transcript_bytes, needles);
  progress.transcript_bytes = next;
  return lines;
}
