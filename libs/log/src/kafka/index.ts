import { ASSESSMENT_SCHEMA, EVENT_SCHEMA, UsageError } from '@trimtab/events';
import { type Consumer, type Log, TOPICS, type Topic } from '../log.ts';
import { startConsumer } from './consumer.ts';
import { errorType } from './failure.ts';
import { Link } from './link.ts';
import { placesAt } from './membership.ts';
import { byTopic, committedOffsets, offsetsAt, partitionsOf } from './metadata.ts';
import { type KafkaOptions, nameOf } from './options.ts';
import { Producer } from './producer.ts';
import { RemoteRegistry } from './registry.ts';
import { createTopics, setRetention } from './topics.ts';

export type { Compression, KafkaOptions } from './options.ts';

/** Connects to nothing until it is used. */
export function openKafkaLog(options: KafkaOptions): Log {
  if (options.brokers.length === 0) throw new UsageError('Kafka needs the address of at least one broker');
  const link = new Link(options);
  const schemas = new RemoteRegistry(options);
  const producers = Object.fromEntries(
    TOPICS.map((topic) => [topic, new Producer(options, topic)]),
  ) as Record<Topic, Producer>;
  const consumers = new Set<Consumer>();
  const committed = (group: string, topic: Topic) =>
    link.retry(({ cluster }) => committedOffsets(cluster, nameOf(options, group), nameOf(options, topic)));

  return {
    schemas,
    append: (topic, records) => producers[topic].append(records),
    retain: (maxAgeMs) => setRetention(link, options, maxAgeMs),

    async migrate() {
      await createTopics(link, options);
      for (const [topic, schema] of [
        ['events', EVENT_SCHEMA],
        ['assessments', ASSESSMENT_SCHEMA],
      ] as const) {
        // In this order, because some registries have no settings for a subject without a schema.
        await schemas.register(topic, JSON.stringify(schema));
        await schemas.requireFullCompatibility(topic);
      }
    },

    async consume(consumeOptions) {
      const consumer = await startConsumer(options, consumeOptions);
      const leave = () => consumers.delete(consumer);
      consumers.add(consumer);
      consumer.done.then(leave, leave);
      return consumer;
    },

    spans: (topic) =>
      link.retry(async ({ cluster }) => {
        const starts = await offsetsAt(cluster, nameOf(options, topic), 'earliest');
        const ends = await offsetsAt(cluster, nameOf(options, topic), 'latest');
        const spans = [...ends].map(([partition, end]) => ({
          partition,
          start: starts.get(partition) ?? 0,
          end,
        }));
        return spans.sort((a, b) => a.partition - b.partition);
      }),

    positions: async (group, topic) =>
      new Map([...(await committed(group, topic))].filter(([, offset]) => offset > 0)),

    async forget(group) {
      const groupId = nameOf(options, group);
      const topics: string[] = [];
      for (const topic of TOPICS)
        if ((await committed(group, topic)).size > 0) topics.push(nameOf(options, topic));
      if (topics.length === 0) return;
      try {
        await link.retry(async ({ cluster }) => {
          const earliest = byTopic(await placesAt(cluster, topics, 'earliest'));
          // The broker takes a commit from outside the group only while the group has no members.
          const coordinator = await cluster.findGroupCoordinator({ groupId });
          await coordinator.offsetCommit({ groupId, memberId: '', groupGenerationId: -1, topics: earliest });
        });
      } catch (error) {
        if (errorType(error) !== 'UNKNOWN_MEMBER_ID') throw error;
        throw new UsageError(`The group ${groupId} is still running. Stop its workers first.`);
      }
    },

    ping: () =>
      link.retry(
        async ({ cluster }) => {
          await partitionsOf(cluster, nameOf(options, 'events'));
          await cluster.refreshMetadata();
        },
        { patienceMs: 100 },
      ),

    async close() {
      await Promise.all([...consumers].map((consumer) => consumer.stop()));
      await Promise.all(Object.values(producers).map((producer) => producer.close()));
      link.close();
    },
  };
}
