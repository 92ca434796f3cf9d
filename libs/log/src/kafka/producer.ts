import { OutageError } from '@trimtab/events';
import kafkajs, { type Cluster, type Message } from 'kafkajs';
import type { NewRecord, Topic } from '../log.ts';
import { checkSizes, recordBytes } from '../record-size.ts';
import { enableCompression } from './compression.ts';
import { Link } from './link.ts';
import { groupBy, partitionsOf } from './metadata.ts';
import { type KafkaOptions, nameOf } from './options.ts';

// A send fits under a broker's default limit of 1 MB, unless it is one large record. The count is capped
// because kafkajs consumers overflow their stack on a batch of very many.
const SEND_BYTES = 800_000;
const SEND_RECORDS = 4000;
const MAX_QUEUED_BYTES = 64 * 1024 * 1024;
/** What a queued record costs beyond its bytes. */
const RECORD_OVERHEAD_BYTES = 200;

interface Append {
  readonly records: readonly NewRecord[];
  taken: number;
  resolve(): void;
  reject(error: unknown): void;
}

interface Acknowledgement {
  readonly topics: readonly { readonly partitions: readonly { readonly partition: number }[] }[];
}

/**
 * Writes to one topic, one send at a time, which keeps order; appends that come meanwhile share the next send.
 * A send whose answer was lost is repeated, so a record can be written twice. Readers go by its id.
 */
export class Producer {
  readonly #topic: Topic;
  readonly #name: string;
  readonly #link: Link;
  readonly #compression: number;
  // Java's murmur2, which other producers must match.
  readonly #partitioner = kafkajs.Partitioners.DefaultPartitioner();
  #queue: Append[] = [];
  #queuedBytes = 0;
  #sending: Promise<void> | undefined;
  #failing = false;

  constructor(options: KafkaOptions, topic: Topic) {
    this.#topic = topic;
    this.#name = nameOf(options, topic);
    this.#link = new Link(options);
    // Assessments are small, and their readers should need no codec.
    this.#compression = enableCompression((topic !== 'assessments' && options.compression) || 'none');
  }

  async append(records: readonly NewRecord[]): Promise<void> {
    const bytes = checkSizes(this.#topic, records) + records.length * RECORD_OVERHEAD_BYTES;
    if (records.length === 0) return;
    if (this.#queuedBytes > 0 && this.#queuedBytes + bytes > MAX_QUEUED_BYTES) {
      throw new OutageError('Kafka', `${MAX_QUEUED_BYTES / 2 ** 20} MiB are already waiting to be written`);
    }
    this.#queuedBytes += bytes;
    try {
      await new Promise<void>((resolve, reject) => {
        this.#queue.push({ records, taken: 0, resolve, reject });
        this.#sending ??= this.#drain();
      });
    } finally {
      this.#queuedBytes -= bytes;
    }
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      const unsent = new Set(this.#take());
      try {
        // During an outage, callers are told at once.
        await this.#link.retry(
          ({ cluster }) => this.#send(cluster, unsent),
          this.#failing ? { patienceMs: 0 } : {},
        );
        this.#failing = false;
        const open = this.#queue.findIndex(({ records, taken }) => taken < records.length);
        for (const append of this.#queue.splice(0, open < 0 ? Infinity : open)) append.resolve();
      } catch (error) {
        this.#failing = true;
        for (const append of this.#queue.splice(0)) append.reject(error);
      }
    }
    this.#sending = undefined;
  }

  #take(): Message[] {
    const messages: Message[] = [];
    let bytes = 0;
    for (const append of this.#queue) {
      for (; append.taken < append.records.length; append.taken++) {
        const record = append.records[append.taken] as NewRecord;
        bytes += recordBytes(record);
        if (messages.length === SEND_RECORDS || (bytes > SEND_BYTES && messages.length > 0)) return messages;
        const key = record.keyBytes ?? (record.key === null ? null : Buffer.from(record.key));
        messages.push({ key, value: record.value, headers: record.headers });
      }
    }
    return messages;
  }

  /** A message leaves `unsent` only when its partition's leader names that partition in its answer. */
  async #send(cluster: Cluster, unsent: Set<Message>): Promise<void> {
    const topic = this.#name;
    const partitionMetadata = await partitionsOf(cluster, topic);
    const byPartition = groupBy(unsent, (message) =>
      this.#partitioner({ topic, partitionMetadata, message }),
    );
    const leaders = cluster.findLeaderForPartitions(topic, [...byPartition.keys()]);
    const sends = Object.entries(leaders).map(async ([nodeId, led]) => {
      const partitions = led.map((partition) => ({ partition, messages: byPartition.get(partition) ?? [] }));
      const leader = await cluster.findBroker({ nodeId });
      const answer: Acknowledgement = await leader.produce({
        topicData: [{ topic, partitions }],
        acks: -1,
        timeout: 4000,
        compression: this.#compression,
      });
      for (const { partition } of answer.topics.flatMap((one) => one.partitions)) {
        for (const message of byPartition.get(partition) ?? []) unsent.delete(message);
      }
    });
    // One leader's failure must not cut off the others' answers, or their records would be sent twice.
    await Promise.allSettled(sends);
    await Promise.all(sends);
    if (unsent.size > 0) throw new Error(`a partition of ${topic} has no leader`);
  }

  async close(): Promise<void> {
    await this.#sending;
    this.#link.close();
  }
}
