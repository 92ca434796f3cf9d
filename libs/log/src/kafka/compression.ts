import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import kafkajs from 'kafkajs';
import type { Compression } from './options.ts';

interface Codec {
  compress(bytes: Buffer): Buffer | Promise<Buffer>;
  decompress(bytes: Buffer): Buffer | Promise<Buffer>;
}

/** What one batch may hold once it is decompressed. */
const MAX_BATCH_BYTES = 256 * 1024 * 1024;

/** In the order of the protocol's numbers for them. */
const NAMES: readonly Compression[] = ['none', 'gzip', 'snappy', 'lz4', 'zstd'];

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

// Each is loaded when a batch first needs it, so that the SDK works without the ones that it never meets.
const LOADERS: Record<Compression, () => Promise<Codec>> = {
  none: async () => ({ compress: (bytes) => bytes, decompress: (bytes) => bytes }),
  gzip: async () => ({
    compress: promisify(gzip),
    decompress: (bytes) =>
      promisify(gunzip)(bytes, { chunkSize: 256 * 1024, maxOutputLength: MAX_BATCH_BYTES }),
  }),
  async snappy() {
    // @ts-expect-error It has no types.
    const { compress, decompress } = (await import('kafkajs-snappy')).default();
    return { compress: (buffer) => compress({ buffer }), decompress };
  },
  async lz4() {
    const { compressFrameSync, decompressFrameSync } = await import('lz4-napi');
    return { compress: (bytes) => compressFrameSync(bytes), decompress: decompressFrameSync };
  },
  async zstd() {
    const zstd = await import('@bokuweb/zstd-wasm');
    await zstd.init();
    return {
      compress: (bytes) => asBuffer(zstd.compress(bytes, 3)),
      decompress(bytes) {
        // Java's and librdkafka's frames may not state their size, and the library must be told how much room to make.
        for (let room = 1024 * 1024; ; room *= 4) {
          try {
            return asBuffer(zstd.decompress(bytes, { defaultHeapSize: room }));
          } catch (error) {
            if (room >= MAX_BATCH_BYTES) throw error;
          }
        }
      },
    };
  },
};

const loaded = new Map<Compression, Promise<Codec>>();

export function loadCodec(type: number): Promise<Codec> {
  const name = NAMES[type];
  if (!name) throw new Error(`a batch uses compression ${type}, which is not known`);
  const codec = loaded.get(name) ?? LOADERS[name]();
  loaded.set(name, codec);
  return codec;
}

/** The protocol's number for a codec, which kafkajs can write with from then on. */
export function enableCompression(name: Compression): number {
  const type = NAMES.indexOf(name);
  if (name === 'none' || name === 'gzip') return type;
  (kafkajs.CompressionCodecs as Record<number, unknown>)[type] = () => ({
    compress: async ({ buffer }: { buffer: Buffer }) => (await loadCodec(type)).compress(buffer),
    decompress: async (bytes: Buffer) => (await loadCodec(type)).decompress(bytes),
  });
  return type;
}
