import { promisify } from 'node:util';
import { brotliCompress, brotliDecompressSync, constants } from 'node:zlib';
import { lru } from '@trimtab/events/lru';
import type { Database, RootDatabase } from 'lmdb';
import { pack, unpack } from 'msgpackr';
import type { Topic } from '../log.ts';

/** A record but for its offset. */
export type Entry = readonly [
  timestampMs: number,
  key: string | null,
  value: Buffer | null,
  headers?: [string, Buffer][],
];

export type Numbered = readonly [offset: number, entry: Entry];

/** Higher ones take three times as long for a tenth less. */
const QUALITY = 2;
/** One for each reader that is behind. */
const CACHED_BLOCKS = 3;

export function compress(entries: readonly Numbered[]): Promise<Buffer> {
  // Copied, since `pack` writes the next value into the same memory.
  const bytes = Buffer.from(pack(entries));
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: QUALITY,
    [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
  };
  return promisify(brotliCompress)(bytes, { params, chunkSize: 256 * 1024 });
}

/** A topic's older records, many to a block: Brotli around a MessagePack list, keyed by its last offset. */
export class Blocks {
  readonly db: Database<Buffer, number>;
  readonly #cached = lru<Numbered[]>(CACHED_BLOCKS);

  constructor(root: RootDatabase, topic: Topic) {
    this.db = root.openDB({ name: `log.${topic}.blocks`, encoding: 'binary' });
  }

  /** The first block that reaches this offset. */
  reaching(offset: number): Numbered[] | undefined {
    const [key] = this.db.getKeys({ start: offset, limit: 1 });
    if (key === undefined) return undefined;
    const entries: Numbered[] =
      this.#cached.get(String(key)) ??
      unpack(brotliDecompressSync(this.db.get(key) as Buffer, { chunkSize: 1024 * 1024 }));
    this.#cached.set(String(key), entries);
    return entries;
  }

  /** To call once a block has been changed. */
  forgetCached(): void {
    this.#cached.clear();
  }
}
