import { cutText, UsageError } from '@trimtab/events';
import type { Log, NewRecord, StoredRecord, Topic } from './log.ts';
import { readTopic } from './read-topic.ts';
import { MAX_RECORD_BYTES, recordBytes } from './record-size.ts';

// A dead letter is the original record, with what we know about it in headers of our own. Sending one again
// adds a record with only a `resent` header, which names it.

const FORMAT_VERSION = 1;
const PREFIX = 'trimtab.';
const DETAIL_LENGTH = 2000;
const CUT_KEY_LENGTH = 1024;
const CUT_VALUE_BYTES = 1024 * 1024;

/** A record that a worker sets aside. `reason` is a stable code, and `detail` is for a person. */
export interface Refusal {
  readonly record: StoredRecord;
  readonly reason: string;
  readonly detail: string;
}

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

/** A producer's header with our prefix would pass for one of ours. */
function theirHeaders(headers: NewRecord['headers'] = {}): NewRecord['headers'] {
  const theirs = Object.entries(headers).filter(([name]) => !name.startsWith(PREFIX));
  return theirs.length > 0 ? Object.fromEntries(theirs) : undefined;
}

function toHeaders(facts: Readonly<Record<string, string | number>>): Record<string, Buffer> {
  const entries = Object.entries({ version: FORMAT_VERSION, ...facts });
  return Object.fromEntries(entries.map(([name, value]) => [PREFIX + name, Buffer.from(String(value))]));
}

function toRecord(topic: Topic, { record, reason, detail }: Refusal): NewRecord {
  const { partition, offset, timestampMs } = record;
  const facts = {
    reason,
    detail: cutText(detail, DETAIL_LENGTH),
    topic,
    partition,
    offset,
    timestamp_ms: timestampMs,
  };
  const withFacts = ({ key, keyBytes, value, headers }: NewRecord, more = {}): NewRecord => ({
    key,
    keyBytes,
    value,
    headers: { ...theirHeaders(headers), ...toHeaders({ ...facts, ...more }) },
  });
  const whole = withFacts(record);
  if (recordBytes(whole) <= MAX_RECORD_BYTES['dead-letters']) return whole;
  const head = {
    key: record.key?.slice(0, CUT_KEY_LENGTH) ?? null,
    value: record.value?.subarray(0, CUT_VALUE_BYTES) ?? null,
  };
  return withFacts(head, { cut_from_bytes: recordBytes(record) });
}

/** Keeps records of `topic` that could not be read or handled. Resolves once they are durable. */
export async function deadLetter(
  log: Pick<Log, 'append'>,
  topic: Topic,
  rejected: readonly Refusal[],
): Promise<void> {
  if (rejected.length === 0) return;
  await log.append(
    'dead-letters',
    rejected.map((one) => toRecord(topic, one)),
  );
}

/** Reads a record of the dead-letters topic. Gives undefined for one that is no dead letter. */
export function parseDeadLetter({
  key,
  keyBytes,
  value,
  headers = {},
}: StoredRecord): DeadLetter | undefined {
  const fact = (name: string) => headers[PREFIX + name]?.toString() ?? '';
  if (Number(fact('version')) > FORMAT_VERSION) {
    throw new UsageError(
      `A dead letter has format ${fact('version')}, from a newer Trimtab. Upgrade to read it.`,
    );
  }
  if (!fact('version') || fact('resent')) return undefined;
  return {
    reason: fact('reason'),
    detail: fact('detail'),
    topic: fact('topic') as Topic,
    partition: Number(fact('partition')),
    offset: Number(fact('offset')),
    timestampMs: Number(fact('timestamp_ms')),
    ...(fact('cut_from_bytes') && { cutFromBytes: Number(fact('cut_from_bytes')) }),
    original: { key, keyBytes, value, headers: theirHeaders(headers) },
  };
}

/** With the time, since offsets begin again when a topic is made anew. */
const sourceOf = ({ topic, partition, offset, timestampMs }: DeadLetter) =>
  [topic, partition, offset, timestampMs].join('/');

/** Gives each dead letter that has not been sent again, once: a worker's crash can store one twice. */
export async function readDeadLetters(
  log: Log,
  onLetters: (letters: DeadLetter[]) => void | Promise<void>,
): Promise<void> {
  const passed = new Set<string>();
  await readTopic(log, 'dead-letters', ({ records }) => {
    for (const { headers } of records) {
      const resent = headers?.[`${PREFIX}resent`];
      if (resent) passed.add(resent.toString());
    }
  });
  await readTopic(log, 'dead-letters', async ({ records }) => {
    const letters: DeadLetter[] = [];
    for (const letter of records.map(parseDeadLetter)) {
      if (!letter || passed.has(sourceOf(letter))) continue;
      passed.add(sourceOf(letter));
      letters.push(letter);
    }
    await onLetters(letters);
  });
}

/** Puts the original records back at the end of their topics, and marks them as sent. */
export async function resendDeadLetters(
  log: Pick<Log, 'append'>,
  letters: readonly DeadLetter[],
): Promise<void> {
  for (const topic of new Set(letters.map((letter) => letter.topic))) {
    await log.append(
      topic,
      letters.filter((letter) => letter.topic === topic).map(({ original }) => original),
    );
  }
  const marks = letters.map((letter) => ({
    key: null,
    value: null,
    headers: toHeaders({ resent: sourceOf(letter) }),
  }));
  await log.append('dead-letters', marks);
}
