import type { Batch as Fetched, Consumer as KafkaConsumer, TopicPartition } from 'kafkajs';
import pLimit, { type LimitFunction } from 'p-limit';
import { Delivery, pause } from '../delivery.ts';
import type { ConsumeOptions, Logger, StoredRecord } from '../log.ts';
import { bytesOf } from '../slices.ts';
import type { Cursor } from './cursor.ts';
import { toOutage } from './failure.ts';
import { BATCH_BYTES, split, toRecord } from './records.ts';

export interface AssignmentOptions extends ConsumeOptions {
  readonly consumer: KafkaConsumer;
  readonly logger: Logger | undefined;
  /** The batches in hand. */
  readonly deliveries: Set<Delivery>;
  onProgress(cursors: readonly Cursor[]): void;
  onError(error: unknown): void;
}

/** What is kept of a fetch while it is handled. kafkajs's own messages can then be let go. */
interface Stretch {
  readonly records: readonly StoredRecord[];
  readonly fetchedOffset: number;
  readonly resumeAt: number;
  readonly end: number;
}

const toStretch = (fetched: Fetched): Stretch => ({
  records: fetched.messages.map((message) => toRecord(message, fetched.partition)),
  fetchedOffset: Number((fetched as Fetched & { fetchedOffset: string }).fetchedOffset),
  resumeAt: Number(fetched.lastOffset()) + 1,
  end: Number(fetched.highWatermark),
});

/** The partitions that a member holds from one rebalance to the next, and the work on them. */
export class Assignment {
  readonly #options: AssignmentOptions;
  readonly #cursors: readonly Cursor[];
  readonly #limit: LimitFunction;
  readonly #behind = new Set<Cursor>();
  readonly #revoking = new AbortController();
  #lastCommit: { readonly positions: string; readonly done: Promise<void> } | undefined;

  constructor(cursors: readonly Cursor[], options: AssignmentOptions) {
    this.#cursors = cursors;
    this.#options = options;
    this.#limit = pLimit(options.concurrency ?? 1);
  }

  #find({ topic, partition }: TopicPartition): Cursor | undefined {
    return this.#cursors.find((cursor) => cursor.partition === partition && cursor.topic.name === topic);
  }

  #enqueue(cursor: Cursor, task: () => void | Promise<void>): Promise<void> {
    cursor.queue = cursor.queue
      .then(task)
      .then(() => this.#options.onProgress(this.#cursors))
      .catch((error) => {
        this.#revoking.abort();
        this.#options.onError(error);
      });
    return cursor.queue;
  }

  /** kafkajs asks a broker for more only when this has resolved for all that the broker last gave. */
  async accept(fetched: Fetched): Promise<void> {
    const cursor = this.#find(fetched);
    if (!cursor) return;
    const { concurrency = 1, lingerMs = 0 } = this.#options;
    const lingerUntilMs = performance.now() + lingerMs;
    if (Number(fetched.offsetLag()) > 0) this.#behind.add(cursor);
    else this.#behind.delete(cursor);
    const isLong = bytesOf(fetched.messages) > 2 * BATCH_BYTES;
    await this.#begin(cursor, toStretch(fetched));
    // A second long fetch would take more memory than its overlap is worth.
    if (isLong) return cursor.queue;
    // The next fetch overlaps the handling under a backlog, and when another partition could use a free slot.
    // Without the second, an observer on 12 partitions took twice as long to answer on a busy machine.
    if (this.#behind.size > 0 || (concurrency > 1 && lingerMs === 0)) return;
    await cursor.queue;
    if (lingerMs > 0) await pause(Math.max(0, lingerUntilMs - performance.now()), this.#revoking.signal);
  }

  /** Resolves when the handling has begun. */
  #begin(cursor: Cursor, stretch: Stretch): Promise<void> {
    return new Promise((begun) => {
      const handle = () => {
        begun();
        return this.#handle(cursor, stretch);
      };
      this.#enqueue(cursor, () => this.#limit(handle));
    });
  }

  async #handle(cursor: Cursor, { records: all, fetchedOffset, resumeAt, end }: Stretch): Promise<void> {
    const { signal } = this.#revoking;
    if (signal.aborted) return;
    // After a start, a rewind or a change of leader, kafkajs may have fetched from another offset than ours.
    if (fetchedOffset !== cursor.position) return this.#seek(cursor);

    const {
      onBatch,
      logger,
      deliveries,
      lingerMs,
      maxRecords = lingerMs ? 20_000 : 10_000,
      maxBytes = BATCH_BYTES,
    } = this.#options;
    const { role: topic, partition, partitionOf } = cursor;
    for (const records of split(all, maxRecords, maxBytes)) {
      const first = (records[0] as StoredRecord).offset;
      const next = (records.at(-1) as StoredRecord).offset + 1;
      const from = Math.min(cursor.from ?? first, first);
      const delivery = new Delivery(onBatch, logger);
      deliveries.add(delivery);
      const wanted = await delivery
        .deliver({ topic, partition, records, from, next, end, partitionOf }, signal)
        .finally(() => deliveries.delete(delivery));
      if (wanted === undefined) return;
      cursor.position = wanted;
      cursor.from = wanted;
      if (wanted !== next) return this.#seek(cursor);
    }
    cursor.position = resumeAt;
  }

  #seek({ topic, partition, position }: Cursor): void {
    try {
      this.#options.consumer.seek({ topic: topic.name, partition, offset: String(position) });
    } catch (error) {
      // The consumer crashed while the batch was in hand.
      throw toOutage(error);
    }
  }

  /** Moves past offsets that hold only transaction markers and aborted records. */
  skip(where: TopicPartition, firstOffset: number, lastOffset: number): void {
    const cursor = this.#find(where);
    if (!cursor) return;
    this.#behind.delete(cursor);
    this.#enqueue(cursor, () => {
      if (cursor.position === firstOffset) cursor.position = lastOffset + 1;
    });
  }

  /** For an offset that the partition does not hold. It goes on from the earliest record, never the latest. */
  resetToEarliest(where: TopicPartition): void {
    const cursor = this.#find(where);
    if (!cursor) return;
    this.#enqueue(cursor, async () => {
      const offset = cursor.position;
      const span = (await cursor.topic.spans())[cursor.partition];
      if (!span || (offset >= span.start && offset <= span.end)) return;
      const fields = { topic: where.topic, partition: where.partition, offset, earliest: span.start };
      this.#options.logger?.warn(fields, 'the offset is out of range; going on from the earliest record');
      cursor.position = span.start;
    });
  }

  async commit(): Promise<void> {
    if (!this.#options.group) return;
    const positions = this.#cursors.map(({ position }) => position).join();
    if (this.#lastCommit?.positions !== positions) {
      const offsets = this.#cursors.map(({ topic, partition, position }) => ({
        topic: topic.name,
        partition,
        offset: String(position),
      }));
      this.#lastCommit = { positions, done: this.#options.consumer.commitOffsets(offsets) };
    }
    await this.#lastCommit.done;
  }

  /** Begins no more batches, gives up those that wait out an outage, and resolves when the rest have ended. */
  async revoke(): Promise<void> {
    this.#revoking.abort();
    await Promise.all(this.#cursors.map(({ queue }) => queue));
  }
}
