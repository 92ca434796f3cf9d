import { createEventCodec } from '@trimtab/events/avro';
import type { Log, NewRecord } from '@trimtab/log';
import { Counter, type Registry } from 'prom-client';
import type { ApiContext } from './context.ts';
import { HttpError } from './errors.ts';

/** Past this much waiting for the log, new requests are turned away, which keeps memory bounded in an outage. */
const MAX_WAITING_BYTES = 128 * 1024 * 1024;

export function createIntake(
  log: Log,
  metrics: Registry,
  append = (records: readonly NewRecord[]) => log.append('events', records),
): ApiContext['intake'] {
  const codec = createEventCodec(log.schemas);
  const accepted = new Counter({
    name: 'trimtab_intake_events_total',
    help: 'Events made durable by the api.',
    registers: [metrics],
  });
  let waitingBytes = 0;

  return async function intake(events, options) {
    if (events.length === 0) return;
    if (waitingBytes > MAX_WAITING_BYTES)
      throw new HttpError(503, 'unavailable', 'The log is not keeping up. Try again shortly.');
    const records = await codec.encode(events);
    const bytes = records.reduce((sum, { value }) => sum + value.length, 0);
    waitingBytes += bytes;
    try {
      await (options?.atOnce ? log.append('events', records) : append(records));
    } finally {
      waitingBytes -= bytes;
    }
    accepted.inc(events.length);
  };
}
