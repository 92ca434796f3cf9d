import type { Cluster, PartitionMetadata } from 'kafkajs';

/** Connects if need be, and gives the topic's partitions from metadata that is at most 30 s old. */
export async function partitionsOf(cluster: Cluster, topic: string): Promise<PartitionMetadata[]> {
  if (!cluster.isConnected()) await cluster.connect();
  await cluster.addTargetTopic(topic);
  await cluster.refreshMetadataIfNecessary();
  return cluster.findTopicPartitionMetadata(topic);
}

/** By partition: the offset of the earliest record, or the one that the next record will take. */
export async function offsetsAt(
  cluster: Cluster,
  topic: string,
  edge: 'earliest' | 'latest',
): Promise<Map<number, number>> {
  const partitions = (await partitionsOf(cluster, topic)).map(({ partitionId }) => ({
    partition: partitionId,
  }));
  const answers = await cluster.fetchTopicsOffset([
    { topic, partitions, fromBeginning: edge === 'earliest' },
  ]);
  const offsets = new Map(
    answers
      .flatMap((answer) => answer.partitions)
      .map(({ partition, offset }) => [partition, Number(offset)]),
  );
  if (offsets.size !== partitions.length) throw new Error(`a partition of ${topic} has no leader`);
  return offsets;
}

/** By partition: where a group will resume. Partitions without a commit are left out. */
export async function committedOffsets(
  cluster: Cluster,
  groupId: string,
  topic: string,
): Promise<Map<number, number>> {
  const partitions = (await partitionsOf(cluster, topic)).map(({ partitionId }) => ({
    partition: partitionId,
    offset: '',
  }));
  const coordinator = await cluster.findGroupCoordinator({ groupId });
  const { responses } = await coordinator.offsetFetch({ groupId, topics: [{ topic, partitions }] });
  const offsets = responses
    .flatMap((response) => response.partitions)
    .map(({ partition, offset }) => [partition, Number(offset)] as const);
  return new Map(offsets.filter(([, offset]) => offset >= 0));
}

/** A partition, by its topic's name on the broker, and an offset in it. */
export interface Place {
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Places in the shape of a commit request. */
export function byTopic(places: readonly Place[]) {
  return [...groupBy(places, ({ topic }) => topic)].map(([topic, own]) => ({
    topic,
    partitions: own.map(({ partition, offset }) => ({ partition, offset: String(offset) })),
  }));
}
