import type { SchemaRegistry, WireRecord } from '@trimtab/events/avro';

/** Topics by their role. On Kafka each is named `<namespace>.<role>`. */
export const TOPICS = ['events', 'assessments', 'dead-letters'] as const;
export type Topic = (typeof TOPICS)[number];

/** The part of a pino logger that a log uses. */
export type Logger = Record<'debug' | 'info' | 'warn', (fields: object, message: string) => void>;

export interface NewRecord {
  readonly key: string | null;
  /** Set when another producer's key is not UTF-8. Kafka is then given these bytes in place of `key`. */
  readonly keyBytes?: Buffer;
  readonly value: Buffer | null;
  readonly headers?: Readonly<Record<string, Buffer>>;
}

export interface StoredRecord extends WireRecord, NewRecord {}

export interface Batch {
  readonly topic: Topic;
  readonly partition: number;
  /** Never empty, and in offset order. Offsets may have gaps. */
  readonly records: readonly StoredRecord[];
  /**
   * Where this batch continues from: the `next` of the batch before it, or the offset that was asked for with
   * `rewindTo`, even if the log no longer reaches back so far. After a start or a rebalance, its first offset.
   */
  readonly from: number;
  /** The last record's offset plus one. */
  readonly next: number;
  /** The offset that the partition's next record would have taken when the batch was read. */
  readonly end: number;
  /** On Kafka, the partition that our own producer gives this key. Other producers may choose differently. */
  readonly partitionOf?: (key: string) => number;
}

/**
 * Returning means that the batch's effects are durable, and only then does the group move past it.
 * `rewindTo` reads the partition again from that offset instead. After an OutageError the same batch comes
 * again, with a growing pause. Any other error is a broken invariant, and rejects the consumer's `done`.
 */
export type BatchHandler = (batch: Batch) => Promise<{ readonly rewindTo: number } | undefined>;

export interface ConsumeOptions {
  readonly topics: readonly Topic[];
  /** Members of a group share the partitions and resume where it left off. Without one, nothing is remembered. */
  readonly group?: string;
  /** Where to begin when no position is remembered. */
  readonly start: 'earliest' | 'latest';
  /** How long records may gather into a batch while the consumer is caught up. Default 0. */
  readonly lingerMs?: number;
  /** The most records in one batch. The default suits the log, and is higher for a consumer that lingers. */
  readonly maxRecords?: number;
  /** On Kafka, how much of a partition to fetch at once. Default 6 MiB, which is also the most for any one key. */
  readonly maxBytes?: number;
  /** How many batches, each of a different partition, may be in hand at once. Default 1. */
  readonly concurrency?: number;
  /** On Kafka, first removes the group's members whose process on this host has died, which spares their timeout. */
  readonly replacesDead?: boolean;
  /** Makes the consumer stop by itself once it has read what the topics held when it began. */
  readonly stopAtEnd?: boolean;
  /** `giveUp` fires at a stop or a rebalance. A handler that waits may then throw its AbortError, and the batch stays unread. */
  readonly onBatch: (batch: Batch, giveUp: AbortSignal) => ReturnType<BatchHandler>;
}

export interface Consumer {
  /** Resolves after `stop`, and rejects when the consumer cannot go on. */
  readonly done: Promise<void>;
  /** Why the consumer is not making progress, or undefined while it is working or has nothing to do. */
  problem(): string | undefined;
  /** Finishes the batch in hand, saves the group's position and leaves. */
  stop(): Promise<void>;
}

export interface PartitionSpan {
  readonly partition: number;
  readonly start: number;
  /** The offset that the next record will take. */
  readonly end: number;
}

/** An ordered, durable log. Every method throws OutageError when the log cannot be reached. */
export interface Log {
  readonly schemas: SchemaRegistry;
  /** Makes the topics, and sets their subjects' compatibility. Safe to repeat. */
  migrate(): Promise<void>;
  /**
   * Resolves once every record is durable. Records with one key keep their order. A record over the topic's
   * size limit throws InvalidDataError before any is written; after an OutageError, some may have been.
   */
  append(topic: Topic, records: readonly NewRecord[]): Promise<void>;
  /** Resolves once the consumer has its place: with `latest`, anything appended afterwards reaches it. */
  consume(options: ConsumeOptions): Promise<Consumer>;
  spans(topic: Topic): Promise<PartitionSpan[]>;
  /** The offset of the partition's first record with this timestamp or a later one, or its end when there is none. */
  offsetAt(topic: Topic, partition: number, timestampMs: number): Promise<number>;
  /** The next offset that the group will read, by partition. Partitions that it never read are left out. */
  positions(group: string, topic: Topic): Promise<Map<number, number>>;
  /** Makes a stopped group start again from the earliest record. */
  forget(group: string): Promise<void>;
  /**
   * Lets go of records older than this, or keeps them for ever when undefined. The local log also keeps what one
   * of the `awaited` groups has not read. Default: any group.
   */
  retain(maxAgeMs: number | undefined, awaited?: readonly string[]): Promise<void>;
  ping(): Promise<void>;
  close(): Promise<void>;
}
