import type { Broker } from 'kafkajs';
import { errorOfCode, sendFetch } from './kafkajs-internals.ts';
import { groupBy, type Place } from './metadata.ts';
import { splitBatches } from './record-batch.ts';

const FETCH_BYTES = 8 * 1024 * 1024;
const PARTITION_BYTES = 3 * 1024 * 1024;
/** The broker answers as soon as it has a record, so this sets only how often an idle consumer asks. */
export const FETCH_WAIT_MS = 1000;

export interface Fetched {
  readonly topic: string;
  readonly partition: number;
  readonly error: Error | undefined;
  readonly batches: Buffer[];
  /** Where to fetch from next, or undefined when there was nothing new. */
  readonly next: number | undefined;
  /** The end of the committed records. */
  readonly end: number;
}

/** Only the first partition with data may pass the size limit, so callers must vary which one comes first. */
export async function fetchFrom(leader: Broker, places: readonly Place[]): Promise<Fetched[]> {
  const topics = [...groupBy(places, ({ topic }) => topic)].map(([topic, own]) => ({
    topic,
    partitions: own.map(({ partition, offset }) => ({
      partition,
      fetchOffset: String(offset),
      maxBytes: PARTITION_BYTES,
    })),
  }));
  const response = await sendFetch(leader, {
    topics,
    maxWaitTime: FETCH_WAIT_MS,
    minBytes: 1,
    maxBytes: FETCH_BYTES,
  });
  const readLong = () => Number(response.readInt64());

  // partition, error, high watermark, last stable offset, log start, [aborted], preferred replica, batches
  function readPartition(topic: string): Fetched {
    const partition = response.readInt32();
    const code = response.readInt16();
    const [, end] = [readLong(), readLong(), readLong()] as const;
    const aborted = response.readArray(() => ({ producerId: readLong(), firstOffset: readLong() }));
    response.readInt32();
    const { batches, next } = splitBatches(response.readBytes() ?? Buffer.alloc(0), aborted);
    return { topic, partition, error: code === 0 ? undefined : errorOfCode(code), batches, next, end };
  }

  // throttle time, error, session id, [topic, [partition]]
  const [, code] = [response.readInt32(), response.readInt16(), response.readInt32()] as const;
  if (code !== 0) throw errorOfCode(code);
  return response
    .readArray(() => {
      const topic = response.readString();
      return response.readArray(() => readPartition(topic));
    })
    .flat();
}
