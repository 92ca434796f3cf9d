import type { Batch, StoredRecord, Topic } from '../log.ts';
import type { Fetched } from './fetch.ts';
import type { Place } from './metadata.ts';
import { unpackBatch } from './record-batch.ts';

const BATCH_BYTES = 6 * 1024 * 1024;

/** How far one partition has been fetched and handled, and what lies between. */
export class Cursor {
  readonly role: Topic;
  readonly topic: string;
  readonly partition: number;
  /** The offset to fetch next. */
  offset: number;
  /** The fetched bytes that wait to be handled. */
  queuedBytes = 0;
  inHand = false;
  partitionOf: Batch['partitionOf'];
  #packed: Buffer[] = [];
  #unpacked: StoredRecord[] = [];
  #handled: number;
  #from: number | undefined;
  #end = 0;

  constructor(role: Topic, { topic, partition, offset }: Place) {
    this.role = role;
    this.topic = topic;
    this.partition = partition;
    this.offset = offset;
    this.#handled = offset;
  }

  get hasRecords(): boolean {
    return this.#packed.length > 0 || this.#unpacked.length > 0;
  }

  get isBehind(): boolean {
    return this.offset < this.#end;
  }

  /** Where to resume. With nothing waiting, that is also past transaction markers and aborted records. */
  get place(): Place {
    const offset = this.inHand || this.hasRecords ? this.#handled : this.offset;
    return { topic: this.topic, partition: this.partition, offset };
  }

  add({ batches, next, end }: Fetched): void {
    for (const batch of batches) {
      this.#packed.push(batch);
      this.queuedBytes += batch.length;
    }
    this.offset = next ?? this.offset;
    this.#end = end;
  }

  /** Marks the cursor as in hand until `release`. Gives undefined when the fetched batches held nothing new. */
  async take(maxRecords: number, maxKeys = maxRecords): Promise<Batch | undefined> {
    this.inHand = true;
    const { partition } = this;
    const keys = new Set<string | null>();
    let [packed, bytes, count] = [0, 0, 0];
    while (count < maxRecords) {
      const record = this.#unpacked[count];
      if (record) {
        if (maxKeys < maxRecords && keys.add(record.key).size > maxKeys) break;
        count++;
        continue;
      }
      const batch = this.#packed[packed];
      if (!batch || bytes >= BATCH_BYTES) break;
      bytes += await unpackBatch(batch, partition, this.#handled, this.#unpacked);
      this.queuedBytes -= batch.length;
      packed++;
    }
    this.#packed.splice(0, packed);
    const records = this.#unpacked.splice(0, count);
    const [first, last] = [records[0], records.at(-1)];
    if (!first || !last) return undefined;
    return {
      topic: this.role,
      partition,
      records,
      from: this.#from ?? first.offset,
      next: last.offset + 1,
      end: this.#end,
      partitionOf: this.partitionOf,
    };
  }

  /** `next` is what the handler asked for: the batch's own, unless it rewinds. */
  release(batch: Batch | undefined, next: number | undefined): void {
    this.inHand = false;
    if (!batch) return;
    if (next !== batch.next) this.#seek(next ?? this.#handled);
    if (next === undefined) return;
    this.#handled = next;
    this.#from = next;
  }

  /** For an offset that the partition does not hold. It goes on from the earliest record, never the latest. */
  restartAt(earliest: number): void {
    if (earliest < this.offset) this.#from = undefined;
    this.#seek(earliest);
  }

  #seek(offset: number): void {
    this.#packed = [];
    this.#unpacked = [];
    this.queuedBytes = 0;
    this.offset = offset;
    this.#handled = offset;
  }
}
