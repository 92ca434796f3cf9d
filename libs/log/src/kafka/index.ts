import { ASSESSMENT_SCHEMA, EVENT_SCHEMA, UsageError } from '@trimtab/events';
import { type Consumer, type Log, TOPICS, type Topic } from '../log.ts';
import { Connection } from './connection.ts';
import { startConsumer } from './consumer.ts';
import { resetGroup, TopicOffsets } from './offsets.ts';
import type { KafkaOptions } from './options.ts';
import { Producer } from './producer.ts';
import { RemoteRegistry } from './registry.ts';
import { createTopics, setRetention } from './topics.ts';

export type { Compression, KafkaOptions } from './options.ts';

const byTopic = <T>(create: (topic: Topic) => T) =>
  Object.fromEntries(TOPICS.map((topic) => [topic, create(topic)])) as Record<Topic, T>;

/** Connects to nothing until it is used. */
export function openKafkaLog(options: KafkaOptions): Log {
  if (options.brokers.length === 0) throw new UsageError('Kafka needs the address of at least one broker');
  const admin = new Connection(options, async (kafka) => {
    const admin = kafka.admin();
    await admin.connect();
    return admin;
  });
  const schemas = new RemoteRegistry(options);
  const producers = byTopic((topic) => new Producer(options, topic));
  const offsets = byTopic((topic) => new TopicOffsets(options, topic));
  const consumers = new Set<Consumer>();

  return {
    schemas,
    append: (topic, records) => producers[topic].append(records),
    retain: (maxAgeMs) => setRetention(admin, options, maxAgeMs),

    async migrate() {
      await createTopics(admin, options);
      await schemas.registerFullyCompatible('events', JSON.stringify(EVENT_SCHEMA));
      await schemas.registerFullyCompatible('assessments', JSON.stringify(ASSESSMENT_SCHEMA));
    },

    async consume(consumeOptions) {
      const consumer = await startConsumer(options, offsets, consumeOptions);
      const leave = () => consumers.delete(consumer);
      consumers.add(consumer);
      consumer.done.then(leave, leave);
      return consumer;
    },

    spans: (topic) => offsets[topic].spans(),
    offsetAt: (topic, partition, timestampMs) => offsets[topic].offsetAt(partition, timestampMs),
    positions: async (group, topic) =>
      new Map([...(await offsets[topic].committed(group))].filter(([, offset]) => offset > 0)),
    forget: (group) => resetGroup(options, group, Object.values(offsets)),
    ping: async () => void (await offsets.events.partitions({ retryForMs: 100 })),

    async close() {
      await Promise.all([...consumers].map((consumer) => consumer.stop()));
      await Promise.all(Object.values(producers).map((producer) => producer.close()));
      for (const connection of [admin, ...Object.values(offsets)]) connection.close();
    },
  };
}
