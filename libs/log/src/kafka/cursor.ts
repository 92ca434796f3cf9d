import kafkajs from 'kafkajs';
import type { ConsumeOptions, Topic } from '../log.ts';
import type { TopicOffsets } from './offsets.ts';

/** How far one partition has been handled. */
export interface Cursor {
  readonly role: Topic;
  readonly topic: TopicOffsets;
  readonly partition: number;
  readonly partitionOf: (key: string) => number;
  /** Where to resume. It is also past transaction markers and aborted records. */
  position: number;
  /** The next batch's `from`, once a batch has been handled. */
  from?: number;
  /** Ends when all the work queued for this partition has. */
  queue: Promise<void>;
}

/** A cursor for each of a topic's partitions: at its saved position, or else at `start`. */
export async function openCursors(
  role: Topic,
  topic: TopicOffsets,
  saved: ReadonlyMap<number, number>,
  start: ConsumeOptions['start'],
): Promise<Cursor[]> {
  const partitionMetadata = await topic.partitions();
  const partitioner = kafkajs.Partitioners.DefaultPartitioner();
  const partitionOf = (key: string) =>
    partitioner({ topic: topic.name, partitionMetadata, message: { key: Buffer.from(key), value: null } });
  const spans = partitionMetadata.every(({ partitionId }) => saved.has(partitionId))
    ? []
    : await topic.spans();
  const edge = start === 'latest' ? 'end' : 'start';
  return partitionMetadata.map(({ partitionId: partition }) => {
    const position = saved.get(partition) ?? spans[partition]?.[edge] ?? 0;
    return { role, topic, partition, partitionOf, position, queue: Promise.resolve() };
  });
}
