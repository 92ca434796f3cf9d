import type { Event } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import type { Log, NewRecord } from '@trimtab/log';
import { HttpError } from './http-error.ts';

/** Past this much waiting for the log, new requests are turned away, which keeps memory bounded in an outage. */
const MAX_WAITING_BYTES = 128 * 1024 * 1024;

/** Resolves once the records are durable. Local mode appends many in slices, unless `atOnce` is set. */
export type Append = (records: readonly NewRecord[], options?: { atOnce: boolean }) => Promise<void>;
export type Intake = (events: readonly Event[], options?: { atOnce: boolean }) => Promise<void>;

export function createIntake(log: Log, append: Append): Intake {
  const codec = createEventCodec(log.schemas);
  let waitingBytes = 0;

  return async function intake(events, options) {
    if (events.length === 0) return;
    if (waitingBytes > MAX_WAITING_BYTES)
      throw new HttpError(503, 'unavailable', 'The log is not keeping up. Try again shortly.');
    const records = await codec.encode(events);
    const bytes = records.reduce((sum, { value }) => sum + value.length, 0);
    waitingBytes += bytes;
    try {
      await append(records, options);
    } finally {
      waitingBytes -= bytes;
    }
  };
}
