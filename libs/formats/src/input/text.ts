import { createReadStream, readFileSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { messageOf } from '@trimtab/events';
import { decoderFor } from './decoder.ts';
import { TooLargeError, UnknownFormatError, unreadable } from './errors.ts';

/** A path, '-' for standard input, or the bytes themselves. */
export type Source = string | AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 256 * 1024;
const MAGIC_BYTES = 6;

const OTHER_PACKINGS = [
  ['fd377a585a00', 'xz'],
  ['28b52ffd', 'zstd'],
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
  if (isGzip(head)) [head, bytes] = await peek(gunzip(bytes, options.onDamage));
  const packing = OTHER_PACKINGS.find(([magic]) => head.toString('hex', 0, MAGIC_BYTES).startsWith(magic));
  const decoder = decoderFor(head, options.onDamage);
  let total = 0;
  for await (const chunk of bytes) {
    if (packing)
      throw new UnknownFormatError(`${name} is packed with ${packing[1]}. Unpack it first, or use gzip.`);
    total += chunk.length;
    if (total > maxBytes) throw new TooLargeError(`${name} is larger than ${maxBytes} bytes once unpacked.`);
    yield decoder.write(chunk);
  }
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
  const decoder = decoderFor(bytes, onDamage);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    yield decoder.write(bytes.subarray(at, at + CHUNK_BYTES));
  yield decoder.end();
}
