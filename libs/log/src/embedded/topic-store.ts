import type { Database, RootDatabase } from 'lmdb';
import type { NewRecord, StoredRecord, Topic } from '../log.ts';
import { durably } from './durably.ts';

/** One lmdb entry per record, keyed by offset. */
type Entry = readonly [
  timestampMs: number,
  key: string | null,
  value: Buffer | null,
  headers?: [string, Buffer][],
];

export interface ReadLimits {
  readonly maxRecords: number;
  readonly maxBytes: number;
}

const DROPS_PER_TRANSACTION = 2000;

/** The one partition of a topic. */
export class TopicStore {
  readonly topic: Topic;
  readonly #entries: Database<Entry, number>;
  readonly #meta: Database<number, string>;
  readonly #listeners = new Set<() => void>();
  #assigned: number;
  #end: number;

  constructor(root: RootDatabase, meta: Database<number, string>, topic: Topic) {
    this.topic = topic;
    this.#entries = root.openDB({ name: `log.${topic}`, encoding: 'msgpack' });
    this.#meta = meta;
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
  }

  /** Gives at least one record, however large, when there is one. */
  read(from: number, { maxRecords, maxBytes }: ReadLimits): StoredRecord[] {
    const records: StoredRecord[] = [];
    let bytes = 0;
    for (const { key: offset, value: entry } of this.#entries.getRange({
      start: from,
      end: this.#end,
      limit: maxRecords,
    })) {
      const [timestampMs, key, value, headers] = entry;
      records.push({
        key,
        value,
        headers: headers && Object.fromEntries(headers),
        partition: 0,
        offset,
        timestampMs,
      });
      bytes += value?.length ?? 0;
      if (bytes >= maxBytes) break;
    }
    return records;
  }

  /** A binary search, since records are stamped in the order of their offsets. */
  offsetAt(timestampMs: number): number {
    let [low, high] = [this.start, this.#end];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const [entry] = this.#entries.getRange({ start: middle, end: high, limit: 1 });
      if (entry && entry.value[0] < timestampMs) low = entry.key + 1;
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
  async dropSome(beforeMs: number, beforeOffset: number): Promise<boolean> {
    const offsets: number[] = [];
    const end = Math.min(beforeOffset, this.#end);
    for (const { key, value } of this.#entries.getRange({ end, limit: DROPS_PER_TRANSACTION })) {
      if (value[0] >= beforeMs) break;
      offsets.push(key);
    }
    const last = offsets.at(-1);
    if (last === undefined) return false;
    await durably(this.#entries, () =>
      this.#entries.batch(() => {
        for (const offset of offsets) this.#entries.remove(offset);
        this.#meta.put(`start.${this.topic}`, last + 1);
      }),
    );
    return true;
  }
}
