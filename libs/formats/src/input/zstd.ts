import { messageOf } from '@trimtab/events';
import { Decompress } from 'fzstd';
import { UnknownFormatError } from './errors.ts';

// A frame is a magic number, a header and blocks (RFC 8878). A block begins with three bytes: a bit that marks the
// last one, two bits of kind, and its size. The library takes any header on trust, so it is given checked parts.

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const REPEATED_BYTE = 1;
const MAX_BLOCK_BYTES = 128 * 1024;
/** The library cannot look further back. Levels up to 20 stay within it. */
const MAX_WINDOW_BYTES = 32 * 1024 * 1024;
/** It moves its whole window after each block, so many tiny blocks would cost far more than their bytes. */
const MAX_MOVED = { atFirst: 4 * 1024 ** 3, perByte: 4096 };

export class ZstdDamage extends Error {}

export const isZstd = (head: Buffer) =>
  head.length >= 4 && (head.readUInt32LE() === FRAME_MAGIC || head.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC);

interface Frame {
  readonly decoder: Decompress;
  readonly windowBytes: number;
  readonly checksumBytes: number;
}

/** Undefined until the header is whole. */
function readHeader(bytes: Buffer) {
  const flags = bytes.readUInt8(4);
  const isSingleSegment = (flags & 0x20) !== 0;
  const sizeBytes = [Number(isSingleSegment), 2, 4, 8][flags >> 6] as number;
  const length = 5 + Number(!isSingleSegment) + ([0, 1, 2, 4][flags & 3] as number) + sizeBytes;
  if (bytes.length < length) return undefined;
  const descriptor = bytes.readUInt8(5);
  const windowBytes = isSingleSegment
    ? bytes.subarray(length - sizeBytes, length).reduceRight((size, byte) => size * 256 + byte, 0)
    : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  return { length, windowBytes, checksumBytes: flags & 4 };
}

/** Unpacks zstd that is written in chunks of any size, a block at a time. Throws ZstdDamage for what it cannot. */
export class ZstdUnpacker {
  readonly #name: string;
  readonly #blocks: Uint8Array[] = [];
  #pending = Buffer.alloc(0);
  #frame: Frame | undefined;
  #movesLeft = MAX_MOVED.atFirst;

  constructor(name: string) {
    this.#name = name;
  }

  *write(chunk: Uint8Array): Generator<Uint8Array> {
    this.#pending = Buffer.concat([this.#pending, chunk]);
    for (;;) {
      const used = this.#frame ? this.#readBlock(this.#frame) : this.#openFrame();
      if (used === 0) return;
      this.#pending = this.#pending.subarray(used);
      yield* this.#blocks.splice(0);
    }
  }

  end(): void {
    if (this.#frame || this.#pending.length > 0) throw new ZstdDamage('unexpected end of file');
  }

  #openFrame(): number {
    const bytes = this.#pending;
    if (bytes.length < 8) return 0;
    if (!isZstd(bytes)) throw new ZstdDamage('no frame where one should begin');
    if (bytes.readUInt32LE() !== FRAME_MAGIC) {
      const length = 8 + bytes.readUInt32LE(4);
      if (length > MAX_BLOCK_BYTES) throw new ZstdDamage('a skippable frame is too long');
      return bytes.length < length ? 0 : length;
    }
    const header = readHeader(bytes);
    if (!header) return 0;
    if (header.windowBytes > MAX_WINDOW_BYTES) throw this.#refusal('a window over 32 MiB');
    const decoder = new Decompress((block) => {
      this.#movesLeft += block.length * MAX_MOVED.perByte;
      if (block.length > 0) this.#blocks.push(block);
    });
    this.#frame = { ...header, decoder };
    this.#push(decoder, header.length, false);
    return header.length;
  }

  #readBlock({ decoder, windowBytes, checksumBytes }: Frame): number {
    if (this.#pending.length < 3) return 0;
    const header = this.#pending.readUIntLE(0, 3);
    const [isLast, kind, size] = [(header & 1) === 1, (header >> 1) & 3, header >> 3];
    if (size > MAX_BLOCK_BYTES) throw new ZstdDamage('a block is too long');
    const length = 3 + (kind === REPEATED_BYTE ? 1 : size) + (isLast ? checksumBytes : 0);
    if (this.#pending.length < length) return 0;
    this.#movesLeft -= windowBytes;
    if (this.#movesLeft < 0) throw this.#refusal('blocks that are too small for its window');
    this.#push(decoder, length, isLast);
    if (isLast) this.#frame = undefined;
    return length;
  }

  #push(decoder: Decompress, length: number, isLast: boolean): void {
    try {
      decoder.push(this.#pending.subarray(0, length), isLast);
    } catch (error) {
      throw new ZstdDamage(messageOf(error));
    }
  }

  #refusal(cause: string): UnknownFormatError {
    return new UnknownFormatError(`${this.#name} is packed with zstd, with ${cause}. Unpack it first.`);
  }
}
