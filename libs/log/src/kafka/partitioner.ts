import kafkajs, { type PartitionMetadata } from 'kafkajs';

/** Java's murmur2, which other producers must match. */
export function partitionerFor(topic: string, partitionMetadata: PartitionMetadata[]) {
  const partitioner = kafkajs.Partitioners.DefaultPartitioner();
  return (key: string) =>
    partitioner({ topic, partitionMetadata, message: { key: Buffer.from(key), value: null } });
}
