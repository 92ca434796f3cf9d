import { InvalidDataError, LIMITS } from '@trimtab/events';
import type { NewRecord, Topic } from './log.ts';

const KEY_AND_HEADER_BYTES = 64 * 1024;

/** Key, value and headers together. A dead letter has room for a whole record and the reason. */
export const MAX_RECORD_BYTES: Readonly<Record<Topic, number>> = {
  events: LIMITS.eventBytes + KEY_AND_HEADER_BYTES,
  assessments: LIMITS.eventBytes + KEY_AND_HEADER_BYTES,
  'dead-letters': LIMITS.eventBytes + 4 * KEY_AND_HEADER_BYTES,
};

export function recordBytes({ key, value, headers }: NewRecord): number {
  let bytes = (key === null ? 0 : Buffer.byteLength(key)) + (value?.length ?? 0);
  if (headers)
    for (const [name, header] of Object.entries(headers)) bytes += Buffer.byteLength(name) + header.length;
  return bytes;
}

/** The records' total size. Throws InvalidDataError when one of them is over the topic's limit. */
export function checkSizes(topic: Topic, records: readonly NewRecord[]): number {
  let total = 0;
  for (const record of records) {
    const bytes = recordBytes(record);
    if (bytes > MAX_RECORD_BYTES[topic]) {
      throw new InvalidDataError(
        '',
        `a record takes ${bytes} bytes; the limit on ${topic} is ${MAX_RECORD_BYTES[topic]}`,
      );
    }
    total += bytes;
  }
  return total;
}
