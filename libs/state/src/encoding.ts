import { UsageError } from '@trimtab/events';
import type { SavedSession } from './store.ts';

// Format 1, big-endian:
//   format u8 | version u48 | partition u32 | offset u48 | snapshot length u32, 0 when erased | snapshot
//   then for each pending assessment: length u32 | bytes
// Format 2, for a session that has been retired:
//   format u8 | version u48 | partition, offset, ids length and snapshot length, each LEB128 | ids | snapshot
//   then the pending assessments, as above
// The version stays at bytes 1 to 6 in every format, since Redis compares it there.
const FORMAT = 1;
const HEAD_BYTES = 21;
const RETIRED_FORMAT = 2;
const VERSION_END = 7;

function leb128(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...leb128(Math.floor(value / 128))];
}

export function encodeSession(saved: SavedSession): Buffer {
  const { version, partition, offset, snapshot, pending, retiredIds } = saved;
  const snapshotBytes = snapshot?.length ?? 0;
  const numbers = retiredIds && [partition, offset, retiredIds.length, snapshotBytes].flatMap(leb128);
  const snapshotAt = numbers ? VERSION_END + numbers.length + retiredIds.length : HEAD_BYTES;
  let at = snapshotAt + snapshotBytes;
  const bytes = Buffer.allocUnsafe(pending.reduce((size, record) => size + 4 + record.length, at));
  bytes[0] = numbers ? RETIRED_FORMAT : FORMAT;
  bytes.writeUIntBE(version, 1, 6);
  if (numbers) {
    bytes.set(numbers, VERSION_END);
    bytes.set(retiredIds, VERSION_END + numbers.length);
  } else {
    bytes.writeUInt32BE(partition, 7);
    bytes.writeUIntBE(offset, 11, 6);
    bytes.writeUInt32BE(snapshotBytes, 17);
  }
  if (snapshot) bytes.set(snapshot, snapshotAt);
  for (const record of pending) {
    at = bytes.writeUInt32BE(record.length, at);
    at += record.copy(bytes, at);
  }
  return bytes;
}

export function versionOf(bytes: Buffer): number {
  return bytes.readUIntBE(1, 6);
}

/** The snapshot that begins here, and the assessments after it. */
function readTail(bytes: Buffer, snapshotAt: number, snapshotBytes: number) {
  const snapshotEnd = snapshotAt + snapshotBytes;
  const pending: Buffer[] = [];
  for (let at = snapshotEnd; at < bytes.length; ) {
    const end = at + 4 + bytes.readUInt32BE(at);
    pending.push(bytes.subarray(at + 4, end));
    at = end;
  }
  return { snapshot: snapshotBytes > 0 ? bytes.subarray(snapshotAt, snapshotEnd) : null, pending };
}

function decodeRetired(bytes: Buffer): SavedSession {
  let at = VERSION_END;
  function next(): number {
    const byte = bytes.readUInt8(at++);
    return byte < 128 ? byte : byte - 128 + 128 * next();
  }
  const [partition, offset, idBytes, snapshotBytes] = [next(), next(), next(), next()];
  const retiredIds = bytes.subarray(at, at + idBytes);
  return {
    version: versionOf(bytes),
    partition,
    offset,
    retiredIds,
    ...readTail(bytes, at + idBytes, snapshotBytes),
  };
}

export function decodeSession(bytes: Buffer): SavedSession {
  if (bytes[0] === RETIRED_FORMAT) return decodeRetired(bytes);
  if (bytes[0] !== FORMAT) {
    throw new UsageError(
      `Session state is in format ${bytes[0]}, and this release reads up to ${RETIRED_FORMAT}. Upgrade Trimtab.`,
    );
  }
  const { snapshot, pending } = readTail(bytes, HEAD_BYTES, bytes.readUInt32BE(17));
  return {
    version: versionOf(bytes),
    partition: bytes.readUInt32BE(7),
    offset: bytes.readUIntBE(11, 6),
    snapshot,
    pending,
  };
}

function avalanche(lane: number): number {
  const first = Math.imul(lane ^ (lane >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

const DIGEST_DIGITS = 19;

function writeDigits(bytes: Buffer, end: number, count: number, value: number): void {
  for (let at = end - 1, rest = value | 0; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = 48 + rest - tens * 10;
    rest = tens;
  }
}

/**
 * Each event id as a 19-digit number below 2^63, which Redis keeps in 8 bytes. Two of a session's million ids
 * collide about once in ten million such sessions. This is part of format 1: it must never change.
 */
export function digestEventIds(ids: readonly string[]): Buffer {
  const bytes = Buffer.allocUnsafe(ids.length * DIGEST_DIGITS);
  let at = 0;
  for (const id of ids) {
    let high = 0x243f6a88;
    let low = 0x13198a2e;
    for (let index = 0; index < id.length; index++) {
      high = Math.imul(high ^ id.charCodeAt(index), 0x9e3779b1);
      high = (high << 15) | (high >>> 17);
      low = Math.imul(low + high, 0x27d4eb2f);
      low ^= low >>> 15;
      high = (high + low) | 0;
    }
    const first = 1e9 + avalanche(high);
    writeDigits(bytes, at + 1, 1, first / 1e9);
    writeDigits(bytes, at + 10, 9, first % 1e9);
    at += DIGEST_DIGITS;
    writeDigits(bytes, at, 9, avalanche(low) % 1e9);
  }
  return bytes;
}

export const digestEventId = (id: string): string => digestEventIds([id]).toString('latin1');
