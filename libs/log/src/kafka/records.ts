import { isUtf8 } from 'node:buffer';
import type { IHeaders, KafkaMessage } from 'kafkajs';
import type { StoredRecord } from '../log.ts';

/** Of headers that share a name, the last is kept. */
function toHeaders(headers: IHeaders = {}): Record<string, Buffer> | undefined {
  const entries = Object.entries(headers);
  if (entries.length === 0) return undefined;
  return Object.fromEntries(
    entries.map(([name, values]) => [name, Buffer.from([values].flat().at(-1) ?? '')]),
  );
}

export function toRecord(message: KafkaMessage, partition: number): StoredRecord {
  const key = message.key?.toString() ?? null;
  const record = {
    key,
    value: message.value,
    headers: toHeaders(message.headers),
    partition,
    offset: Number(message.offset),
    timestampMs: Number(message.timestamp),
  };
  const isBinary = message.key && key?.includes('\ufffd') && !isUtf8(message.key);
  return isBinary ? { ...record, keyBytes: message.key as Buffer } : record;
}

export const BATCH_BYTES = 6 * 1024 * 1024;

/** Cuts what was fetched into runs of at most so many records, about `maxBytes`, and about 6 MiB of any one key. */
export function* split(records: readonly StoredRecord[], maxRecords: number, maxBytes: number) {
  for (let start = 0, end = 0; start < records.length; start = end) {
    const bytesByKey = new Map<string | null, number>();
    for (let bytes = 0; end < records.length && end - start < maxRecords && bytes < maxBytes; end++) {
      const { key, value } = records[end] as StoredRecord;
      const bytesOfKey = bytesByKey.get(key) ?? 0;
      if (bytesOfKey >= BATCH_BYTES) break;
      bytesByKey.set(key, bytesOfKey + (value?.length ?? 0));
      bytes += value?.length ?? 0;
    }
    yield records.slice(start, end);
  }
}
