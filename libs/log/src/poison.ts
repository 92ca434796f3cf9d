import { deadLetter } from './dead-letters.ts';
import type { Batch, BatchHandler, Log, Logger, StoredRecord } from './log.ts';

// A process that dies can record nothing, so a worker that has just started writes down each batch before it
// handles it. A batch that is still written down at the next start is handled in slices, and so on down to the
// one record. A death later in the worker's life costs one more restart, and spares every other batch the writes.

/** From the end of the first batch. A group saves its position sooner, so each restart begins nearer the record. */
const PROBATION_MS = 3000;
const SLICES = 32;
const MAX_DEATHS_ALONE = 2;
const MAX_ATTEMPTS = 1000;

/** Offsets that a worker has begun to handle, and has not finished. */
interface Attempt {
  readonly from: number;
  readonly next: number;
  /** For one record: how often it has been tried with nothing else in hand. */
  readonly alone: number;
  /** Set once the record is dead-lettered. It tells the record from another in a topic that was made anew. */
  readonly timestampMs?: number;
}

interface Partition {
  attempts: Attempt[];
  next: number;
  readonly probation: { readonly endOffset: number; endMs: number };
}

export interface PoisonOptions {
  readonly log: Pick<Log, 'append'>;
  readonly logger: Logger;
  readonly group: string;
  readonly markers: {
    read(name: string): Promise<string | undefined>;
    write(name: string, value: string | undefined): Promise<void>;
  };
  /** Throws OutageError unless every store that the handler needs answers. */
  ping(): Promise<unknown>;
  /** Whether a handler's error would have come with any record, as an outage does. */
  blamesStore(error: unknown): boolean;
  onPoison?(): void;
  /** For a worker on another thread: the main thread's `inTurn`. */
  readonly inTurn?: typeof inTurn | undefined;
}

/** Wraps a worker's handler. The handler gets a batch without records in place of a record that kills it. */
export type Guard = (onBatch: BatchHandler) => BatchHandler;

// Workers may share a process. A suspect is handled with nothing else in hand, so that no other is blamed.
const inHand = new Set<Promise<unknown>>();
let suspectDone: Promise<unknown> | undefined;

export async function inTurn<T>(isSuspect: boolean, work: () => Promise<T>): Promise<T> {
  while (suspectDone) await suspectDone;
  const working = isSuspect ? Promise.allSettled(inHand).then(work) : work();
  if (isSuspect) suspectDone = Promise.allSettled([working]);
  inHand.add(working);
  try {
    return await working;
  } finally {
    inHand.delete(working);
    if (isSuspect) suspectDone = undefined;
  }
}

/** The records at the head of `rest` to handle next, and the narrowest unfinished attempt that they were in. */
function nextSlice(attempts: readonly Attempt[], rest: readonly StoredRecord[]) {
  const { offset } = rest[0] as StoredRecord;
  const [died] = attempts
    .filter(({ from, next }) => from <= offset && offset < next)
    .sort((a, b) => a.next - a.from - (b.next - b.from));
  const size = died ? Math.ceil((died.next - died.from) / SLICES) : Number.POSITIVE_INFINITY;
  const end = Math.min(offset + size, ...attempts.map(({ from }) => from).filter((from) => from > offset));
  return { died, records: rest.filter((record) => record.offset < end) };
}

/** Finds a record on which a worker dies again and again, dead-letters it, and lets the partition move on. */
export function guardAgainstPoison(options: PoisonOptions): Guard {
  const { log, logger, group, markers, ping, blamesStore, onPoison } = options;
  const takeTurn = options.inTurn ?? inTurn;
  const partitions = new Map<string, Partition>();
  const nameOf = ({ topic, partition }: Batch) => `attempts ${group} ${topic} ${partition}`;

  async function open(batch: Batch): Promise<Partition> {
    const known = partitions.get(nameOf(batch));
    if (known && known.next >= batch.from) return known;
    const attempts = JSON.parse((await markers.read(nameOf(batch))) ?? '[]');
    const probation = { endOffset: batch.end, endMs: Number.POSITIVE_INFINITY };
    const opened = { attempts, probation, next: batch.from };
    partitions.set(nameOf(batch), opened);
    return opened;
  }

  const save = (batch: Batch, attempts: readonly Attempt[]) =>
    markers.write(
      nameOf(batch),
      attempts.length > 0 ? JSON.stringify(attempts.slice(-MAX_ATTEMPTS)) : undefined,
    );

  async function attempt(state: Partition, slice: Batch, alone: number, onBatch: BatchHandler) {
    const from = (slice.records[0] as StoredRecord).offset;
    const others = state.attempts.filter((other) => other.from !== from || other.next !== slice.next);
    try {
      await save(slice, [...others, { from, next: slice.next, alone }]);
      const outcome = await onBatch(slice);
      if (!outcome)
        state.attempts = state.attempts.filter(
          (other) => other.next > slice.next || other.timestampMs !== undefined,
        );
      await save(slice, state.attempts);
      return outcome;
    } catch (error) {
      // Should this fail too, the next try writes the same.
      if (blamesStore(error)) await save(slice, state.attempts).catch(() => {});
      throw error;
    }
  }

  async function setAside(state: Partition, slice: Batch, died: Attempt): Promise<void> {
    const record = slice.records[0] as StoredRecord;
    const detail = `the ${group} died or was killed on this record, ${died.alone} times with nothing else in hand`;
    await deadLetter(log, slice.topic, [{ record, reason: 'worker_died', detail }]);
    const attempts = [
      ...state.attempts.filter((other) => other !== died),
      { ...died, timestampMs: record.timestampMs },
    ];
    await save(slice, attempts);
    state.attempts = attempts;
    onPoison?.();
    logger.warn(
      { topic: slice.topic, partition: slice.partition, offset: record.offset },
      `${detail}; see dead letters`,
    );
  }

  async function handle(state: Partition, slice: Batch, died: Attempt | undefined, onBatch: BatchHandler) {
    if (!died) {
      const { endOffset, endMs } = state.probation;
      const isOnProbation = slice.from < endOffset && performance.now() < endMs;
      return takeTurn(false, () => (isOnProbation ? attempt(state, slice, 0, onBatch) : onBatch(slice)));
    }
    if (died.alone >= MAX_DEATHS_ALONE && died.timestampMs === undefined) await setAside(state, slice, died);
    else if (died.timestampMs !== slice.records[0]?.timestampMs) {
      // A worker that is killed while it waits for a store says nothing about the record.
      await ping();
      const alone = slice.records.length === 1 ? (died.timestampMs === undefined ? died.alone : 0) + 1 : 0;
      return takeTurn(true, () => attempt(state, slice, alone, onBatch));
    }
    return takeTurn(false, () => onBatch({ ...slice, records: [] }));
  }

  return (onBatch) => async (batch) => {
    const state = await open(batch);
    for (let { from, records: rest } = batch; rest.length > 0; ) {
      const { died, records } = nextSlice(state.attempts, rest);
      const next = (records.at(-1) as StoredRecord).offset + 1;
      const rewind = await handle(state, { ...batch, records, from, next }, died, onBatch);
      if (rewind) return rewind;
      state.next = Math.max(state.next, next);
      from = next;
      rest = rest.slice(records.length);
    }
    state.probation.endMs = Math.min(state.probation.endMs, performance.now() + PROBATION_MS);
    return undefined;
  };
}
