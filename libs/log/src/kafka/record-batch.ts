import { isUtf8 } from 'node:buffer';
import { messageOf } from '@trimtab/events';
import type { StoredRecord } from '../log.ts';
import { loadCodec } from './compression.ts';

// kafkajs unpacks a whole fetch at once, overflows its stack on a large batch, and takes a key of four zero
// bytes for an abort marker. Here batches stay packed until their turn, which also bounds memory.
// The format: https://kafka.apache.org/documentation/#recordbatch

/** Where each field of a batch's header starts. */
const AT = {
  length: 8,
  magic: 16,
  attributes: 21,
  lastOffsetDelta: 23,
  firstTimestamp: 27,
  maxTimestamp: 35,
  producerId: 43,
  count: 57,
  records: 61,
};
const COMPRESSION_MASK = 0x07;
const LOG_APPEND_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;

export interface AbortedTransaction {
  readonly producerId: number;
  readonly firstOffset: number;
}

const readLong = (bytes: Buffer, at: number) => bytes.readInt32BE(at) * 2 ** 32 + bytes.readUInt32BE(at + 4);

/** Cuts a partition's bytes into the batches that hold committed data, and gives the offset after them all. */
export function splitBatches(
  bytes: Buffer,
  aborted: readonly AbortedTransaction[],
): { batches: Buffer[]; next: number | undefined } {
  const batches: Buffer[] = [];
  let open = aborted;
  let next: number | undefined;
  for (let at = 0; at + AT.records <= bytes.length; ) {
    const end = at + AT.length + 4 + bytes.readInt32BE(at + AT.length);
    // The broker cuts the last batch wherever the size limit falls.
    if (end > bytes.length) break;
    const batch = bytes.subarray(at, end);
    at = end;
    if (batch[AT.magic] !== 2) throw new Error('a batch is in a format from before Kafka 0.11');
    const attributes = batch.readInt16BE(AT.attributes);
    const offset = readLong(batch, 0);
    const producerId = readLong(batch, AT.producerId);
    const covers = (transaction: AbortedTransaction) =>
      transaction.producerId === producerId && transaction.firstOffset <= offset;
    next = offset + batch.readInt32BE(AT.lastOffsetDelta) + 1;
    // A producer's marker ends the one transaction that it had open.
    if (attributes & CONTROL) open = open.filter((transaction) => !covers(transaction));
    else if (!(attributes & TRANSACTIONAL && open.some(covers))) batches.push(batch);
  }
  return { batches, next };
}

class RecordReader {
  readonly #bytes: Buffer;
  at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  /** A zigzag varint. Arithmetic in place of shifts, because a time's delta can pass 32 bits. */
  number(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.#bytes[this.at++];
      if (byte === undefined) throw new Error('a batch is cut short');
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
    }
  }

  bytes(): Buffer | null {
    const length = this.number();
    if (length < 0) return null;
    this.at += length;
    return this.#bytes.subarray(this.at - length, this.at);
  }

  /** The same as text, without a Buffer to collect. */
  text(): string | null {
    const length = this.number();
    if (length < 0) return null;
    this.at += length;
    return this.#bytes.toString('utf8', this.at - length, this.at);
  }

  /** Of headers that share a name, the last is kept. */
  headers(): Record<string, Buffer> | undefined {
    const length = this.number();
    if (length <= 0) return undefined;
    return Object.fromEntries(
      Array.from({ length }, () => [String(this.bytes()), this.bytes() ?? Buffer.alloc(0)]),
    );
  }
}

/** Adds a batch's records to `records`, but none before `fromOffset`. Gives their size. */
export async function unpackBatch(
  batch: Buffer,
  partition: number,
  fromOffset: number,
  records: StoredRecord[],
): Promise<number> {
  const attributes = batch.readInt16BE(AT.attributes);
  const compression = attributes & COMPRESSION_MASK;
  const packed = batch.subarray(AT.records);
  const firstOffset = readLong(batch, 0);
  const firstTimestampMs = readLong(batch, AT.firstTimestamp);
  const appendedMs = attributes & LOG_APPEND_TIME ? readLong(batch, AT.maxTimestamp) : undefined;
  let bytes = packed;
  if (compression !== 0) {
    const codec = await loadCodec(compression);
    try {
      bytes = await codec.decompress(packed);
    } catch (error) {
      // It goes on as one record, which nobody can decode. So it is dead-lettered, and its partition moves on.
      const offset = firstOffset + batch.readInt32BE(AT.lastOffsetDelta);
      const headers = { unpack_error: Buffer.from(messageOf(error)) };
      if (offset >= fromOffset)
        records.push({ key: null, value: packed, headers, partition, offset, timestampMs: firstTimestampMs });
      return packed.length;
    }
  }
  const reader = new RecordReader(bytes);
  for (let left = batch.readInt32BE(AT.count); left > 0; left--) {
    // The record's length, then a byte of attributes that are not in use.
    reader.number();
    reader.at++;
    const createdMs = firstTimestampMs + reader.number();
    const offset = firstOffset + reader.number();
    const keyAt = reader.at;
    const key = reader.text();
    const keyBytes = key?.includes('\ufffd') ? new RecordReader(bytes.subarray(keyAt)).bytes() : null;
    const record = {
      key,
      value: reader.bytes(),
      headers: reader.headers(),
      partition,
      offset,
      timestampMs: appendedMs ?? createdMs,
    };
    if (offset < fromOffset) continue;
    records.push(keyBytes && !isUtf8(keyBytes) ? { ...record, keyBytes } : record);
  }
  return bytes.length;
}
