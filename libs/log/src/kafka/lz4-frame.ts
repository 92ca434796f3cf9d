// lz4-napi takes no limit, so a frame is measured before it is unpacked.
// The formats: https://github.com/lz4/lz4/tree/dev/doc

const MAGIC = 0x184d2204;
const FLAGS = { dictionaryId: 0x01, contentChecksum: 0x04, contentSize: 0x08, blockChecksum: 0x10 };
const UNCOMPRESSED = 0x80000000;

/** Adds up a block's sequences. Each is a token, some literal bytes and, but for the last, a match. */
function measureBlock(block: Buffer): number {
  let [at, total] = [0, 0];
  function readLength(nibble: number): number {
    let length = nibble;
    for (let more = nibble === 15; more; at++) {
      length += block.readUInt8(at);
      more = block[at] === 255;
    }
    return length;
  }
  while (at < block.length) {
    const token = block.readUInt8(at++);
    const literals = readLength(token >> 4);
    at += literals + 2;
    total += literals + (at <= block.length ? 4 + readLength(token & 15) : 0);
  }
  return total;
}

/** The frame that the bytes begin with, and its size when unpacked. */
export function measureLz4Frame(bytes: Buffer): { frame: Buffer; unpackedBytes: number } {
  if (bytes.readUInt32LE(0) !== MAGIC) throw new Error('the batch is not an lz4 frame');
  const optional = (flag: number, length: number) => (bytes.readUInt8(4) & flag ? length : 0);
  let at = 7 + optional(FLAGS.contentSize, 8) + optional(FLAGS.dictionaryId, 4);
  let unpackedBytes = 0;
  for (let header = bytes.readUInt32LE(at); header !== 0; header = bytes.readUInt32LE(at)) {
    const block = bytes.subarray(at + 4, at + 4 + (header % UNCOMPRESSED));
    unpackedBytes += header >= UNCOMPRESSED ? block.length : measureBlock(block);
    at += 4 + block.length + optional(FLAGS.blockChecksum, 4);
  }
  return { frame: bytes.subarray(0, at + 4 + optional(FLAGS.contentChecksum, 4)), unpackedBytes };
}
