import { createReadStream, readFileSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { messageOf } from '@trimtab/events';
import { decoderFor } from './decoder.ts';
import { TooLargeError, UnknownFormatError, unreadable } from './errors.ts';
import { isSqlite, readOpencodeDatabase } from './opencode-database.ts';
import { isZstd, ZstdDamage, ZstdUnpacker } from './zstd.ts';

/** A path, '-' for standard input, or the bytes themselves. */
export type Source = string | AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 256 * 1024;
const MAGIC_BYTES = 6;

const OTHER_PACKINGS = [
  ['fd377a585a00', 'xz'],
  ['425a68', 'bzip2'],
  ['504b0304', 'zip'],
] as const;

async function* bytesOf(source: Source, name: string): AsyncGenerator<Uint8Array> {
  if (typeof source !== 'string') return yield* source;
  try {
    yield* source === '-' ? process.stdin : createReadStream(source, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** The first few bytes, and the whole stream with them still in it. */
async function peek(bytes: AsyncIterable<Uint8Array>): Promise<[Buffer, AsyncIterable<Uint8Array>]> {
  const rest = bytes[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < MAGIC_BYTES) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole() {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => rest };
    } finally {
      await rest.return?.();
    }
  }
  return [head, whole()];
}

const isGzip = (head: Uint8Array) => head[0] === 0x1f && head[1] === 0x8b;

async function* gunzip(bytes: AsyncIterable<Uint8Array>, onDamage: (reason: string) => void) {
  const unpack = createGunzip({ chunkSize: CHUNK_BYTES });
  try {
    yield* pipeline(Readable.from(bytes), unpack, () => {}) as AsyncIterable<Uint8Array>;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    onDamage(`the gzip data is damaged (${messageOf(error)}), so the rest was not read`);
  }
}

function reportZstdDamage(error: unknown, onDamage: (reason: string) => void): void {
  if (!(error instanceof ZstdDamage)) throw error;
  onDamage(`the zstd data is damaged (${error.message}), so the rest was not read`);
}

async function* unzstd(bytes: AsyncIterable<Uint8Array>, { name, onDamage }: TextOptions) {
  const unpacker = new ZstdUnpacker(name);
  try {
    for await (const chunk of bytes) yield* unpacker.write(chunk);
    unpacker.end();
  } catch (error) {
    reportZstdDamage(error, onDamage);
  }
}

function unzstdSync(bytes: Buffer, { name, onDamage }: TextOptions): Buffer {
  const unpacker = new ZstdUnpacker(name);
  const blocks: Uint8Array[] = [];
  try {
    for (const block of unpacker.write(bytes)) blocks.push(block);
    unpacker.end();
  } catch (error) {
    reportZstdDamage(error, onDamage);
  }
  return Buffer.concat(blocks);
}

/** SQLite keeps its latest rows in a second file, so the bytes of the first are not enough. */
const needsPath = (name: string) =>
  new UnknownFormatError(
    `${name} is an SQLite database. The trimtab command reads opencode's, unpacked and by its path.`,
  );

export interface TextOptions {
  readonly name: string;
  /** Most bytes after decompression. */
  readonly maxBytes?: number;
  onDamage(reason: string): void;
}

/** The source as text, whatever its compression and encoding. */
export async function* readText(source: Source, options: TextOptions): AsyncGenerator<string> {
  const { name, maxBytes = Number.POSITIVE_INFINITY } = options;
  let [head, bytes] = await peek(bytesOf(source, name));
  const databasePath = isSqlite(head) && typeof source === 'string' && source !== '-' && source;
  if (isGzip(head)) [head, bytes] = await peek(gunzip(bytes, options.onDamage));
  else if (isZstd(head)) [head, bytes] = await peek(unzstd(bytes, options));
  const packing = OTHER_PACKINGS.find(([magic]) => head.toString('hex', 0, MAGIC_BYTES).startsWith(magic));
  const decoder = decoderFor(head, options.onDamage);
  let total = 0;
  for await (const chunk of bytes) {
    if (databasePath) break;
    if (isSqlite(head)) throw needsPath(name);
    if (packing)
      throw new UnknownFormatError(
        `${name} is packed with ${packing[1]}. Unpack it first, or use gzip or zstd.`,
      );
    total += chunk.length;
    if (total > maxBytes) throw new TooLargeError(`${name} is larger than ${maxBytes} bytes once unpacked.`);
    yield decoder.write(chunk);
  }
  if (databasePath) yield* readOpencodeDatabase(databasePath, name, options.onDamage);
  yield decoder.end();
}

/** A whole file as text, in pieces, for callers that cannot wait. */
export function* readTextSync(path: string, onDamage: (reason: string) => void): Generator<string> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
    if (isGzip(bytes)) bytes = gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    throw unreadable(path, error);
  }
  if (isZstd(bytes)) bytes = unzstdSync(bytes, { name: path, onDamage });
  if (isSqlite(bytes)) throw needsPath(path);
  const decoder = decoderFor(bytes, onDamage);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    yield decoder.write(bytes.subarray(at, at + CHUNK_BYTES));
  yield decoder.end();
}
