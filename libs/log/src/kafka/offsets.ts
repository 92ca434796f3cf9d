import { UsageError } from '@trimtab/events';
import type { Admin, Kafka, PartitionMetadata, TopicPartitionOffset } from 'kafkajs';
import type { PartitionSpan, Topic } from '../log.ts';
import { Connection } from './connection.ts';
import { errorType } from './failure.ts';
import { type KafkaOptions, nameOf } from './options.ts';

const NO_COMMIT = '-1';

/** Asks about one topic. A kafkajs admin keeps only the metadata last asked for, so each topic has its own. */
export class TopicOffsets {
  readonly name: string;
  readonly #options: KafkaOptions;
  readonly #admin: Connection<Admin>;

  constructor(options: KafkaOptions, topic: Topic) {
    this.name = nameOf(options, topic);
    this.#options = options;
    this.#admin = new Connection(options, async (kafka) => {
      const admin = kafka.admin();
      await admin.connect();
      // Until it has metadata, it knows no broker to ask for a group's coordinator.
      await admin.fetchTopicMetadata({ topics: [this.name] });
      return admin;
    });
  }

  async partitions(retry?: { retryForMs: number }): Promise<PartitionMetadata[]> {
    const { topics } = await this.#admin.run(
      (admin) => admin.fetchTopicMetadata({ topics: [this.name] }),
      retry,
    );
    return topics.flatMap(({ partitions }) => partitions);
  }

  async spans(): Promise<PartitionSpan[]> {
    const offsets = await this.#admin.run((admin) => admin.fetchTopicOffsets(this.name));
    return offsets
      .map(({ partition, low, high }) => ({ partition, start: Number(low), end: Number(high) }))
      .sort((a, b) => a.partition - b.partition);
  }

  async offsetAt(partition: number, timestampMs: number): Promise<number> {
    // Kafka reads a negative time as a request for the earliest or the latest offset.
    const time = Math.max(1, Math.ceil(timestampMs));
    const offsets = await this.#admin.run((admin) => admin.fetchTopicOffsetsByTimestamp(this.name, time));
    return Number(offsets.find((found) => found.partition === partition)?.offset ?? 0);
  }

  /** By partition: where a group will resume. Partitions without a commit are left out. */
  async committed(group: string): Promise<Map<number, number>> {
    const groupId = nameOf(this.#options, group);
    const topics = await this.#admin.run((admin) => admin.fetchOffsets({ groupId, topics: [this.name] }));
    const commits = topics
      .flatMap(({ partitions }) => partitions)
      .filter(({ offset }) => offset !== NO_COMMIT);
    // When an offset is out of range, kafkajs commits -2, which stands for the earliest.
    return new Map(commits.map(({ partition, offset }) => [partition, Math.max(0, Number(offset))]));
  }

  close(): void {
    this.#admin.close();
  }
}

/** Does what `admin.setOffsets` does, without its wait of five seconds for each topic. */
async function commitAsOnlyMember(
  kafka: Kafka,
  groupId: string,
  offsets: TopicPartitionOffset[],
): Promise<void> {
  const topics = [...new Set(offsets.map(({ topic }) => topic))];
  // Its assigner is not the workers', so the broker lets it in only while the group is empty.
  const consumer = kafka.consumer({
    groupId,
    sessionTimeout: 10_000,
    maxWaitTimeInMs: 10,
    allowAutoTopicCreation: false,
    retry: { restartOnFailure: async () => false },
  });
  const crashed = new Promise((_, reject) =>
    consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error)),
  );
  await consumer.connect();
  await consumer.subscribe({ topics });
  const joined = consumer.run({ autoCommit: false });
  consumer.pause(topics.map((topic) => ({ topic })));
  await Promise.race([crashed, joined]);
  await consumer.commitOffsets(offsets);
  await consumer.disconnect();
}

/** Moves a stopped group to the earliest record of each topic that it has read. */
export async function resetGroup(
  options: KafkaOptions,
  group: string,
  topics: TopicOffsets[],
): Promise<void> {
  const groupId = nameOf(options, group);
  const earliest: TopicPartitionOffset[] = [];
  for (const topic of topics) {
    if ((await topic.committed(group)).size === 0) continue;
    for (const { partition, start } of await topic.spans())
      earliest.push({ topic: topic.name, partition, offset: String(start) });
  }
  if (earliest.length === 0) return;
  const connection = new Connection(options, async (kafka) => kafka);
  try {
    await connection.run((kafka) => commitAsOnlyMember(kafka, groupId, earliest), { timeoutMs: 20_000 });
  } catch (error) {
    if (errorType(error) !== 'INCONSISTENT_GROUP_PROTOCOL') throw error;
    throw new UsageError(`The group ${groupId} is still running. Stop its workers first.`);
  } finally {
    connection.close();
  }
}
