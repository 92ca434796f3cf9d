import { UsageError } from '@trimtab/events';
import type { SavedSession } from './store.ts';

// Format 1, big-endian:
//   format u8 | version u48 | partition u32 | offset u48 | snapshot length u32, 0 when erased | snapshot
//   then for each pending assessment: length u32 | bytes
// The version stays at bytes 1 to 6 in every format, since Redis compares it there.
const FORMAT = 1;
const HEAD_BYTES = 21;

export function encodeSession({ version, partition, offset, snapshot, pending }: SavedSession): Buffer {
  let at = HEAD_BYTES + (snapshot?.length ?? 0);
  const bytes = Buffer.allocUnsafe(pending.reduce((size, record) => size + 4 + record.length, at));
  bytes[0] = FORMAT;
  bytes.writeUIntBE(version, 1, 6);
  bytes.writeUInt32BE(partition, 7);
  bytes.writeUIntBE(offset, 11, 6);
  bytes.writeUInt32BE(at - HEAD_BYTES, 17);
  if (snapshot) bytes.set(snapshot, HEAD_BYTES);
  for (const record of pending) {
    at = bytes.writeUInt32BE(record.length, at);
    at += record.copy(bytes, at);
  }
  return bytes;
}

export function versionOf(bytes: Buffer): number {
  return bytes.readUIntBE(1, 6);
}

export function decodeSession(bytes: Buffer): SavedSession {
  if (bytes[0] !== FORMAT) {
    throw new UsageError(
      `Session state is in format ${bytes[0]}, and this release reads ${FORMAT}. Upgrade Trimtab.`,
    );
  }
  const snapshotEnd = HEAD_BYTES + bytes.readUInt32BE(17);
  const pending: Buffer[] = [];
  for (let at = snapshotEnd; at < bytes.length; ) {
    const end = at + 4 + bytes.readUInt32BE(at);
    pending.push(bytes.subarray(at + 4, end));
    at = end;
  }
  return {
    version: versionOf(bytes),
    partition: bytes.readUInt32BE(7),
    offset: bytes.readUIntBE(11, 6),
    snapshot: snapshotEnd > HEAD_BYTES ? bytes.subarray(HEAD_BYTES, snapshotEnd) : null,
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
