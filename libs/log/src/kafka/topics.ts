import { UsageError } from '@trimtab/events';
import kafkajs, { type Admin } from 'kafkajs';
import { TOPICS, type Topic } from '../log.ts';
import { MAX_RECORD_BYTES } from '../record-size.ts';
import type { Connection } from './connection.ts';
import { type KafkaOptions, nameOf } from './options.ts';

const { TOPIC } = kafkajs.ConfigResourceTypes;
const SLOW_CALL = { retryForMs: 15_000, timeoutMs: 20_000 };

/** The broker's limit is on a batch, which adds a header and may grow a little under compression. */
const maxMessageBytes = (topic: Topic) => MAX_RECORD_BYTES[topic] + 64 * 1024;

/** Sets one of a topic's settings to what `wanted` makes of its present value. */
async function changeSetting(
  admin: Admin,
  name: string,
  setting: string,
  wanted: (now: number) => number,
): Promise<void> {
  const { resources } = await admin.describeConfigs({
    resources: [{ type: TOPIC, name }],
    includeSynonyms: false,
  });
  const entries = resources.flatMap((resource) => resource.configEntries);
  const now = Number(entries.find(({ configName }) => configName === setting)?.configValue);
  if (wanted(now) === now) return;
  // The call replaces all of a topic's own settings, so an operator's are sent again.
  const kept = entries
    .filter(
      ({ configName, configSource }) =>
        configName !== setting && configSource === kafkajs.ConfigSource.TOPIC_CONFIG,
    )
    .map(({ configName, configValue }) => ({ name: configName, value: configValue }));
  const configEntries = [...kept, { name: setting, value: String(wanted(now)) }];
  await admin.alterConfigs({ validateOnly: false, resources: [{ type: TOPIC, name, configEntries }] });
}

/** Makes the topics that are missing. Of one that exists, only too low a size limit is changed. */
export async function createTopics(connection: Connection<Admin>, options: KafkaOptions): Promise<void> {
  const existing = await connection.run((admin) => admin.listTopics());
  const brokers = (await connection.run((admin) => admin.describeCluster())).brokers.length;
  const { partitions = 12, replicationFactor = Math.min(3, brokers) } = options;
  const missing = TOPICS.filter((topic) => !existing.includes(nameOf(options, topic)));
  if (missing.length > 0 && replicationFactor > brokers) {
    throw new UsageError(
      `kafka.replication_factor is ${replicationFactor}, but the number of brokers is ${brokers}`,
    );
  }
  const topics = missing.map((topic) => ({
    topic: nameOf(options, topic),
    numPartitions: topic === 'dead-letters' ? 1 : partitions,
    replicationFactor,
    configEntries: [
      { name: 'max.message.bytes', value: String(maxMessageBytes(topic)) },
      { name: 'min.insync.replicas', value: replicationFactor >= 3 ? '2' : '1' },
      // The log is what the views are rebuilt from.
      { name: 'retention.ms', value: '-1' },
    ],
  }));
  if (topics.length > 0) {
    // kafkajs's own wait for leaders throws on a new topic, so we wait below.
    await connection.run(
      (admin) => admin.createTopics({ topics, waitForLeaders: false, timeout: 15_000 }),
      SLOW_CALL,
    );
  }
  for (const topic of TOPICS) {
    const name = nameOf(options, topic);
    await connection.run((admin) => admin.fetchTopicOffsets(name), SLOW_CALL);
    if (missing.includes(topic)) continue;
    const raise = (now: number) => Math.max(now, maxMessageBytes(topic));
    await connection.run((admin) => changeSetting(admin, name, 'max.message.bytes', raise));
  }
}

export async function setRetention(
  connection: Connection<Admin>,
  options: KafkaOptions,
  maxAgeMs: number | undefined,
): Promise<void> {
  const wanted = () => Math.round(maxAgeMs ?? -1);
  for (const topic of TOPICS)
    await connection.run((admin) => changeSetting(admin, nameOf(options, topic), 'retention.ms', wanted));
}
