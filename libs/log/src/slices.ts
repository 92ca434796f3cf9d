import type { Codec } from '@trimtab/events/avro';
import pLimit from 'p-limit';
import type { StoredRecord } from './log.ts';

/**
 * What a worker that pays for each session in a batch asks for. When it is behind and many sessions take turns,
 * only a long stretch of the log holds several events of each.
 */
export const LONG_BATCHES = { maxRecords: 100_000, maxBytes: 24 * 1024 * 1024 } as const;

export interface SliceLimits {
  readonly sessions: number;
  /** A slice ends with the session that passes this. */
  readonly bytes: number;
  /** Takes the sessions in the order of their ids. Default: as they first come. */
  readonly sorted?: boolean;
}

type SessionReader = Pick<Codec<unknown>, 'sessionIds'>;

/** One is worked on while the other waits for a store. */
const SLICES_AT_ONCE = 2;

export const bytesOf = (records: readonly Pick<StoredRecord, 'value'>[]) =>
  records.reduce((sum, { value }) => sum + (value?.length ?? 0), 0);

/** The record's key is not used, since another producer may set any. */
async function sliceBySession(
  codec: SessionReader,
  records: readonly StoredRecord[],
  limits: SliceLimits,
): Promise<(readonly StoredRecord[])[]> {
  if (records.length <= limits.sessions && bytesOf(records) <= limits.bytes) return [records];
  const sessions = new Map<string, StoredRecord[]>();
  for (const [at, id] of (await codec.sessionIds(records)).entries()) {
    const record = records[at] as StoredRecord;
    if (!sessions.get(id)?.push(record)) sessions.set(id, [record]);
  }
  const slices: StoredRecord[][] = [];
  let filled = { sessions: limits.sessions, bytes: 0 };
  for (const id of limits.sorted ? [...sessions.keys()].sort() : sessions.keys()) {
    if (filled.sessions >= limits.sessions || filled.bytes >= limits.bytes) {
      slices.push([]);
      filled = { sessions: 0, bytes: 0 };
    }
    const own = sessions.get(id) as StoredRecord[];
    for (const record of own) slices.at(-1)?.push(record);
    filled.sessions++;
    filled.bytes += bytesOf(own);
  }
  return slices;
}

/**
 * Gives a function that works through a batch in slices of whole sessions, so that only a little of it is decoded at
 * a time. A session's records keep their order. After a failure it begins no more, and throws when the rest have ended.
 */
export function createSlicer(codec: SessionReader, limits: SliceLimits) {
  const limit = pLimit(SLICES_AT_ONCE);
  return async function forEachSlice(
    records: readonly StoredRecord[],
    work: (slice: readonly StoredRecord[]) => Promise<void>,
  ): Promise<void> {
    const slices = (await sliceBySession(codec, records, limits)).reverse();
    const errors: unknown[] = [];
    async function takeSlices(): Promise<void> {
      for (let slice = slices.pop(); slice && errors.length === 0; slice = slices.pop())
        await limit(work, slice).catch((error) => errors.push(error));
    }
    await Promise.all(Array.from({ length: SLICES_AT_ONCE }, takeSlices));
    if (errors.length > 0) throw errors[0];
  };
}
