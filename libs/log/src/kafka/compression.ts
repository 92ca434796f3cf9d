import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { messageOf } from '@trimtab/events';
import kafkajs from 'kafkajs';
import { measureLz4Frame } from './lz4-frame.ts';
import type { Compression } from './options.ts';

interface Codec {
  compress(bytes: Buffer): Buffer | Promise<Buffer>;
  /** Throws before it has made more than `maxBytes`. */
  decompress(bytes: Buffer, maxBytes: number): Buffer | Promise<Buffer>;
}

/** What one batch may hold once it is decompressed. */
const MAX_BATCH_BYTES = 256 * 1024 * 1024;

/** The protocol's numbers. */
export const COMPRESSION_TYPES = { none: 0, gzip: 1, snappy: 2, lz4: 3, zstd: 4 } as const;

/** Java cuts snappy into blocks, each after its length, behind a header of 16 bytes that begins so. */
const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
/** The zstd library believes a size that the first frame states. This empty frame states none. */
const UNSIZED_ZSTD_FRAME = Buffer.from('28b52ffd0000010000', 'hex');

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const tooLarge = (maxBytes: number) => new Error(`the batch unpacks to more than ${maxBytes} bytes`);

function* snappyBlocks(bytes: Buffer): Generator<Buffer> {
  if (!bytes.subarray(0, 8).equals(XERIAL_MAGIC)) return yield bytes;
  for (let at = 16; at < bytes.length; at += 4 + bytes.readUInt32BE(at))
    yield bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at));
}

// Each is loaded when a batch first needs it, so that the SDK works without the ones that it never meets.
export const CODECS: Record<Exclude<Compression, 'none'>, () => Promise<Codec>> = {
  gzip: async () => ({
    compress: promisify(gzip),
    decompress: (bytes, maxOutputLength) =>
      promisify(gunzip)(bytes, { chunkSize: 256 * 1024, maxOutputLength }),
  }),
  async snappy() {
    // @ts-expect-error It has no types.
    const { compress, uncompress } = (await import('snappyjs')).default;
    return {
      compress,
      decompress(bytes, maxBytes) {
        const blocks: Buffer[] = [];
        let room = maxBytes;
        for (const packed of snappyBlocks(bytes)) {
          const block: Buffer = uncompress(packed, room);
          blocks.push(block);
          room -= block.length;
        }
        return Buffer.concat(blocks);
      },
    };
  },
  async lz4() {
    const { compressFrameSync, decompressFrameSync } = await import('lz4-napi');
    return {
      compress: (bytes) => compressFrameSync(bytes),
      decompress(bytes, maxBytes) {
        const { frame, unpackedBytes } = measureLz4Frame(bytes);
        if (unpackedBytes > maxBytes) throw tooLarge(maxBytes);
        return decompressFrameSync(frame);
      },
    };
  },
  async zstd() {
    const zstd = await import('@bokuweb/zstd-wasm');
    await zstd.init();
    return {
      compress: (bytes) => asBuffer(zstd.compress(bytes, 3)),
      decompress(bytes, maxBytes) {
        const frames = Buffer.concat([UNSIZED_ZSTD_FRAME, bytes]);
        for (let room = 1024 * 1024; ; room *= 4) {
          try {
            return asBuffer(zstd.decompress(frames, { defaultHeapSize: Math.min(room, maxBytes) }));
          } catch (error) {
            // zstd's code for too little room.
            if (!messageOf(error).endsWith(' -70')) throw error;
            if (room >= maxBytes) throw tooLarge(maxBytes);
          }
        }
      },
    };
  },
};

// This is the bundle's own kafkajs, so the host application's keeps its codecs.
for (const [name, load] of Object.entries(CODECS)) {
  let loading: Promise<Codec> | undefined;
  const codec = () => {
    // Under this name, a missing package is an outage, and the batch is not dead-lettered.
    loading ??= load().catch((error) => {
      throw Object.assign(new Error(messageOf(error)), { name: 'KafkaJSNotImplemented' });
    });
    return loading;
  };
  (kafkajs.CompressionCodecs as Record<number, unknown>)[COMPRESSION_TYPES[name as Compression]] = () => ({
    compress: async ({ buffer }: { buffer: Buffer }) => (await codec()).compress(buffer),
    decompress: async (bytes: Buffer) => (await codec()).decompress(bytes, MAX_BATCH_BYTES),
  });
}
