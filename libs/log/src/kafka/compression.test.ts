import { randomBytes } from 'node:crypto';
import fc from 'fast-check';
import { compressFrameSync } from 'lz4-napi';
import { expect, test } from 'vitest';
import { numbered, readAll, upTo } from '../log.contract.ts';
import { CODECS, COMPRESSION_TYPES } from './compression.ts';
import { measureLz4Frame } from './lz4-frame.ts';
import { foreignProducer, openShared } from './open.contract.ts';

const TOO_LARGE = /more than|larger than|too big/;

/** Snappy as Java writes it. */
function inBlocks(blocks) {
  const lengthOf = (block) => Buffer.from(block.length.toString(16).padStart(8, '0'), 'hex');
  const header = Buffer.from('82534e41505059000000000100000001', 'hex');
  return Buffer.concat([header, ...blocks.flatMap((block) => [lengthOf(block), block])]);
}

test.for(Object.keys(CODECS))('%s unpacks up to the limit, and not a byte more', async (name) => {
  const codec = await CODECS[name]();
  const bytes = Buffer.concat([Buffer.alloc(5_000_000, 'trimtab'), randomBytes(200_000)]);
  const packed = await codec.compress(bytes);
  expect((await codec.decompress(packed, bytes.length)).equals(bytes)).toBe(true);
  await expect(async () => codec.decompress(packed, bytes.length - 1)).rejects.toThrow(TOO_LARGE);
});

test("the limit is on all of snappy's blocks, and all of zstd's frames, together", async () => {
  const [snappy, zstd] = [await CODECS.snappy(), await CODECS.zstd()];
  const parts = (codec) => upTo(10).map(() => codec.compress(Buffer.alloc(1000)));
  for (const [codec, packed] of [
    [snappy, inBlocks(parts(snappy))],
    [zstd, Buffer.concat(parts(zstd))],
  ]) {
    expect(codec.decompress(packed, 10_000)).toEqual(Buffer.alloc(10_000));
    expect(() => codec.decompress(packed, 9999)).toThrow(TOO_LARGE);
  }
});

test('a second lz4 frame gets no way round the limit', async () => {
  const lz4 = await CODECS.lz4();
  const packed = Buffer.concat([lz4.compress(Buffer.from('a')), lz4.compress(Buffer.alloc(1_000_000))]);
  expect(String(lz4.decompress(packed, 10))).toBe('a');
});

test("an lz4 frame's measure is its size", () => {
  const runs = fc.array(
    fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 600, size: 'max' }), fc.nat(70_000)),
  );
  fc.assert(
    fc.property(runs, fc.boolean(), fc.boolean(), (parts, contentChecksum, blockChecksums) => {
      const bytes = Buffer.concat(parts.map(([pattern, length]) => Buffer.alloc(length, pattern)));
      const frame = compressFrameSync(bytes, { contentChecksum, blockChecksums });
      const measured = measureLz4Frame(frame);
      expect([measured.unpackedBytes, measured.frame.length]).toEqual([bytes.length, frame.length]);
    }),
    { seed: 1 },
  );
});

test.for(Object.keys(CODECS))('%s refuses bytes that are cut short', async (name) => {
  const codec = await CODECS[name]();
  const packed = await codec.compress(Buffer.from(upTo(1000).join()));
  await expect(async () => codec.decompress(packed.subarray(0, 100), 1e6)).rejects.toThrow();
});

test('an lz4 batch of 260 MiB arrives as one unreadable record, and its partition moves on', async (ctx) => {
  const { log, client, topic } = await openShared(ctx, { partitions: 1 });
  const value = Buffer.alloc(2 ** 20);
  const messages = upTo(260).map(() => ({ value }));
  await (await foreignProducer(ctx, client)).send({ topic, messages, compression: COMPRESSION_TYPES.lz4 });
  await log.append('events', numbered(1));
  const records = await readAll(log, 'events');
  expect(records.map(({ offset, headers }) => [offset, headers?.unpack_error.toString()])).toEqual([
    [259, 'the batch unpacks to more than 268435456 bytes'],
    [260, undefined],
  ]);
});
