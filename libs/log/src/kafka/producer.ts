import { OutageError } from '@trimtab/events';
import kafkajs, { type Producer as KafkaProducer, type Message } from 'kafkajs';
import type { NewRecord, Topic } from '../log.ts';
import { checkSizes, recordBytes } from '../record-size.ts';
import { METADATA_MAX_AGE_MS } from './client.ts';
import { COMPRESSION_TYPES } from './compression.ts';
import { Connection } from './connection.ts';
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

/**
 * Writes to one topic, one send at a time, which keeps order; appends that come meanwhile share the next send.
 * A send that failed is repeated whole, so a record can be written twice. Readers go by its id.
 */
export class Producer {
  readonly #topic: Topic;
  readonly #name: string;
  readonly #connection: Connection<KafkaProducer>;
  readonly #compression: number;
  #queue: Append[] = [];
  #queuedBytes = 0;
  #sending: Promise<void> | undefined;
  #failing = false;

  constructor(options: KafkaOptions, topic: Topic) {
    this.#topic = topic;
    this.#name = nameOf(options, topic);
    this.#connection = new Connection(options, async (kafka) => {
      const producer = kafka.producer({
        // Java's murmur2, which other producers must match.
        createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
        allowAutoTopicCreation: false,
        metadataMaxAge: METADATA_MAX_AGE_MS,
      });
      await producer.connect();
      return producer;
    });
    // Assessments are small, and their readers should need no codec.
    this.#compression = COMPRESSION_TYPES[(topic !== 'assessments' && options.compression) || 'none'];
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
      const messages = this.#take();
      const send = { topic: this.#name, messages, acks: -1, timeout: 4000, compression: this.#compression };
      try {
        // During an outage, callers are told at once.
        await this.#connection.run((producer) => producer.send(send), this.#failing ? { retryForMs: 0 } : {});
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

  async close(): Promise<void> {
    await this.#sending;
    this.#connection.close();
  }
}
