import { cutText, UsageError } from '@trimtab/events';
import type { Rejected } from '@trimtab/events/avro';
import type { Log, NewRecord, StoredRecord, Topic } from './log.ts';
import { MAX_RECORD_BYTES, recordBytes } from './record-size.ts';

// A dead letter is the original record, with what we know about it in headers of our own.

const FORMAT_VERSION = 1;
const PREFIX = 'trimtab.';
const DETAIL_LENGTH = 2000;
const CUT_KEY_LENGTH = 1024;
const CUT_VALUE_BYTES = 1024 * 1024;

export interface DeadLetter {
  readonly reason: string;
  readonly detail: string;
  readonly topic: Topic;
  readonly partition: number;
  readonly offset: number;
  readonly timestampMs: number;
  /** The record's full size, when it was too large to keep whole. Only a compressed batch can bring such a one. */
  readonly cutFromBytes?: number;
  readonly original: NewRecord;
}

function toRecord(topic: Topic, { record, reason, detail }: Rejected<StoredRecord>): NewRecord {
  const withFacts = (original: NewRecord, more = {}): NewRecord => {
    const { partition, offset, timestampMs } = record;
    const facts = {
      version: FORMAT_VERSION,
      reason,
      detail: cutText(detail, DETAIL_LENGTH),
      topic,
      partition,
      offset,
      timestamp_ms: timestampMs,
      ...more,
    };
    const ours = Object.entries(facts).map(([name, value]) => [PREFIX + name, Buffer.from(String(value))]);
    return {
      key: original.key,
      keyBytes: original.keyBytes,
      value: original.value,
      headers: { ...original.headers, ...Object.fromEntries(ours) },
    };
  };
  const whole = withFacts(record);
  if (recordBytes(whole) <= MAX_RECORD_BYTES['dead-letters']) return whole;
  const head = {
    key: record.key?.slice(0, CUT_KEY_LENGTH) ?? null,
    value: record.value?.subarray(0, CUT_VALUE_BYTES) ?? null,
  };
  return withFacts(head, { cut_from_bytes: recordBytes(record) });
}

/** Keeps records that could not be read from `topic`. Resolves once they are durable. */
export async function deadLetter(
  log: Pick<Log, 'append'>,
  topic: Topic,
  rejected: readonly Rejected<StoredRecord>[],
): Promise<void> {
  if (rejected.length === 0) return;
  await log.append(
    'dead-letters',
    rejected.map((one) => toRecord(topic, one)),
  );
}

/** Reads a record of the dead-letters topic. Gives undefined for one that Trimtab did not write. */
export function parseDeadLetter({
  key,
  keyBytes,
  value,
  headers = {},
}: StoredRecord): DeadLetter | undefined {
  const fact = (name: string) => headers[PREFIX + name]?.toString() ?? '';
  if (!fact('version')) return undefined;
  if (Number(fact('version')) > FORMAT_VERSION) {
    throw new UsageError(
      `A dead letter has format ${fact('version')}, from a newer Trimtab. Upgrade to read it.`,
    );
  }
  const theirs = Object.entries(headers).filter(([name]) => !name.startsWith(PREFIX));
  return {
    reason: fact('reason'),
    detail: fact('detail'),
    topic: fact('topic') as Topic,
    partition: Number(fact('partition')),
    offset: Number(fact('offset')),
    timestampMs: Number(fact('timestamp_ms')),
    ...(fact('cut_from_bytes') && { cutFromBytes: Number(fact('cut_from_bytes')) }),
    original: { key, keyBytes, value, ...(theirs.length > 0 && { headers: Object.fromEntries(theirs) }) },
  };
}
