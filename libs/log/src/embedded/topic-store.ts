import { messageOf } from '@trimtab/events';
import type { Database, RootDatabase } from 'lmdb';
import pLimit from 'p-limit';
import type { Logger, NewRecord, StoredRecord, Topic } from '../log.ts';
import { Blocks, compress, type Entry, type Numbered } from './blocks.ts';
import { durably } from './durably.ts';

export interface ReadLimits {
  readonly maxRecords: number;
  readonly maxBytes: number;
}

const DROPS_PER_TRANSACTION = 2000;

const BLOCK_BYTES = 512 * 1024;
/** What an entry takes besides its value. */
const ENTRY_BYTES = 64;
/** The latest records stay as they are, since the workers are about to read them. */
const LOOSE_RECORDS = 1024;
/** The log's format from its first block on. */
export const FORMAT_WITH_BLOCKS = 2;

const sizeOf = (value: Buffer | null) => ENTRY_BYTES + (value?.length ?? 0);

/** The one partition of a topic. A new record is an lmdb entry of its own, and is later packed into a block. */
export class TopicStore {
  readonly topic: Topic;
  readonly #entries: Database<Entry, number>;
  readonly #blocks: Blocks;
  readonly #meta: Database<number, string>;
  readonly #logger: Logger | undefined;
  readonly #listeners = new Set<() => void>();
  #assigned: number;
  #end: number;
  #bytesSincePacking = 0;
  /** Packing and dropping take turns. */
  readonly #inTurn = pLimit(1);
  #closed = false;

  constructor(root: RootDatabase, meta: Database<number, string>, topic: Topic, logger?: Logger) {
    this.topic = topic;
    this.#entries = root.openDB({ name: `log.${topic}`, encoding: 'msgpack' });
    this.#blocks = new Blocks(root, topic);
    this.#meta = meta;
    this.#logger = logger;
    const [last = -1] = this.#entries.getKeys({ reverse: true, limit: 1 });
    this.#end = Math.max(last + 1, this.start);
    this.#assigned = this.#end;
  }

  /** Stored, so that offsets go on rising after retention has emptied the topic. */
  get start(): number {
    return this.#meta.get(`start.${this.topic}`) ?? 0;
  }

  /** Only flushed records count, so nobody acts on one that a power cut could still take back. */
  get end(): number {
    return this.#end;
  }

  async append(records: readonly NewRecord[]): Promise<void> {
    const first = this.#assigned;
    const timestampMs = Date.now();
    this.#assigned += records.length;
    const written = await durably(this.#entries, () =>
      this.#entries.ifNoExists(first, () => {
        for (const [index, { key, value, headers }] of records.entries()) {
          const entry: Entry = headers
            ? [timestampMs, key, value, Object.entries(headers)]
            : [timestampMs, key, value];
          this.#entries.put(first + index, entry);
        }
      }),
    );
    if (!written) throw new Error(`another process is writing to the embedded log's ${this.topic}`);
    this.#end = Math.max(this.#end, first + records.length);
    for (const listener of this.#listeners) listener();
    for (const { value } of records) this.#bytesSincePacking += sizeOf(value);
    if (this.#bytesSincePacking >= BLOCK_BYTES) this.#packInBackground();
  }

  #packInBackground(): void {
    this.#bytesSincePacking = 0;
    const packAll = async () => {
      while (!this.#closed && (await this.#packBlock()));
    };
    this.#inTurn(packAll).catch((error) =>
      this.#logger?.warn({}, `could not pack the log: ${messageOf(error)}`),
    );
  }

  /** Says whether there was enough for a block. */
  async #packBlock(): Promise<boolean> {
    const entries: Numbered[] = [];
    let bytes = 0;
    for (const { key, value } of this.#entries.getRange({ end: Math.max(0, this.#end - LOOSE_RECORDS) })) {
      entries.push([key, value]);
      bytes += sizeOf(value[2]);
      if (bytes >= BLOCK_BYTES) break;
    }
    if (bytes < BLOCK_BYTES) return false;
    const block = await compress(entries);
    await this.#commit(() => {
      this.#meta.put('version', FORMAT_WITH_BLOCKS);
      this.#blocks.db.put((entries.at(-1) as Numbered)[0], block);
      for (const [offset] of entries) this.#entries.remove(offset);
    });
    return true;
  }

  #commit(writes: () => void): Promise<unknown> {
    return durably(this.#entries, () => this.#entries.batch(writes));
  }

  *#range(from: number, end: number): Generator<Numbered> {
    let next = from;
    for (let block = this.#blocks.reaching(next); block; block = this.#blocks.reaching(next)) {
      for (const numbered of block) {
        if (numbered[0] >= end) return;
        if (numbered[0] >= next) yield numbered;
      }
      next = (block.at(-1) as Numbered)[0] + 1;
    }
    for (const { key, value } of this.#entries.getRange({ start: next, end })) yield [key, value];
  }

  /** Gives at least one record, however large, when there is one. */
  read(from: number, end: number, { maxRecords, maxBytes }: ReadLimits): StoredRecord[] {
    const records: StoredRecord[] = [];
    let bytes = 0;
    for (const [offset, [timestampMs, key, value, headers]] of this.#range(from, end)) {
      records.push({
        key,
        value,
        headers: headers && Object.fromEntries(headers),
        partition: 0,
        offset,
        timestampMs,
      });
      bytes += value?.length ?? 0;
      if (bytes >= maxBytes || records.length >= maxRecords) break;
    }
    return records;
  }

  /** A binary search, since records are stamped in the order of their offsets. */
  offsetAt(timestampMs: number): number {
    let [low, high] = [this.start, this.#end];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const [record] = this.read(middle, high, { maxRecords: 1, maxBytes: 1 });
      if (record && record.timestampMs < timestampMs) low = record.offset + 1;
      else high = middle;
    }
    return low;
  }

  /** Returns a function that stops the listening. */
  onAppend(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Drops some of the oldest records that are before both bounds. Says whether there were any. */
  dropSome(beforeMs: number, beforeOffset: number): Promise<boolean> {
    return this.#inTurn(async () => {
      const block = this.#blocks.reaching(0);
      const end = Math.min(beforeOffset, this.#end);
      const offsets: number[] = [];
      for (const [offset, [timestampMs]] of block ?? this.#range(0, end)) {
        if (offset >= end || timestampMs >= beforeMs || offsets.length === DROPS_PER_TRANSACTION) break;
        offsets.push(offset);
      }
      const last = offsets.at(-1);
      if (last === undefined) return false;
      const blockKey = block?.at(-1)?.[0];
      const rest = block && blockKey !== last ? await compress(block.slice(offsets.length)) : undefined;
      await this.#commit(() => {
        if (blockKey === undefined) for (const offset of offsets) this.#entries.remove(offset);
        else if (rest) this.#blocks.db.put(blockKey, rest);
        else this.#blocks.db.remove(blockKey);
        this.#meta.put(`start.${this.topic}`, last + 1);
      }).finally(() => this.#blocks.forgetCached());
      return true;
    });
  }

  /** Resolves once nothing more is being written in the background. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#inTurn(() => {});
  }
}
