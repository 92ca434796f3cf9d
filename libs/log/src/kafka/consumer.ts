import { randomUUID } from 'node:crypto';
import type { OutageError } from '@trimtab/events';
import type { IMemberAssignment } from 'kafkajs';
import { type Delivery, pause } from '../delivery.ts';
import type { ConsumeOptions, Consumer, PartitionSpan, Topic } from '../log.ts';
import { clientFactory } from './client.ts';
import { type Cursor, openCursors } from './cursor.ts';
import { isRefusal } from './failure.ts';
import { runMember } from './member.ts';
import type { TopicOffsets } from './offsets.ts';
import { type KafkaOptions, nameOf } from './options.ts';

const RESTART_PAUSE_MS = 500;
/** A broker makes its offsets topic when the first group asks, which takes a moment. */
const FIRST_JOIN_RETRY_MS = 10_000;

/** Keeps a member of the group running, and replaces it whenever Kafka fails it. */
export async function startConsumer(
  kafka: KafkaOptions,
  offsets: Readonly<Record<Topic, TopicOffsets>>,
  options: ConsumeOptions,
): Promise<Consumer> {
  const { group, topics, start } = options;
  const { logger, sessionTimeoutMs = 10_000 } = kafka;
  const newClient = clientFactory(kafka);
  const deliveries = new Set<Delivery>();
  const stopping = new AbortController();
  const startedAtMs = performance.now();
  let outage: OutageError | undefined;
  let hasRead = false;

  const stopAt = new Map<Topic, PartitionSpan[]>();
  if (options.stopAtEnd) for (const topic of topics) stopAt.set(topic, await offsets[topic].spans());
  const lastCursors = new Map<Topic, Cursor[]>();

  async function cursorsOf(topic: Topic): Promise<Cursor[]> {
    if (group) return openCursors(topic, offsets[topic], await offsets[topic].committed(group), start);
    const last = lastCursors.get(topic);
    const positions = new Map(last?.map(({ partition, position }) => [partition, position]));
    // All of a partition that was added later is new to us.
    const cursors = await openCursors(topic, offsets[topic], positions, last ? 'earliest' : start);
    lastCursors.set(topic, cursors);
    return cursors;
  }

  async function cursorsFor(assigned: IMemberAssignment): Promise<Cursor[]> {
    const all = (await Promise.all(topics.map(cursorsOf))).flat();
    const own = all.filter(({ topic, partition }) => assigned[topic.name]?.includes(partition));
    if (own.length < Object.values(assigned).flat().length)
      throw new Error('a new partition is not known to every broker yet');
    return own;
  }

  function onProgress(cursors: readonly Cursor[]): void {
    const isAtEnd = ({ role, partition, position }: Cursor) =>
      position >= (stopAt.get(role)?.[partition]?.end ?? 0);
    if (options.stopAtEnd && cursors.every(isAtEnd)) stopping.abort();
  }

  function onOutage(error: OutageError): void {
    logger?.[hasRead && !outage ? 'warn' : 'debug']({ group }, error.message);
    outage = error;
  }

  async function run(onFirstRead: () => void): Promise<void> {
    function onReading(cursors: readonly Cursor[]): void {
      logger?.debug({ group, partitions: cursors.length }, 'reading');
      outage = undefined;
      hasRead = true;
      onFirstRead();
      onProgress(cursors);
    }
    while (!stopping.signal.aborted) {
      await runMember({
        ...options,
        // kafkajs reads only in a group, so a consumer without one gets its own, and commits nothing.
        groupId: nameOf(kafka, group || `reader-${randomUUID()}`),
        // Only at first, or two containers with one host name could go on removing each other.
        replacesDead: options.replacesDead && !hasRead,
        topicNames: topics.map((topic) => offsets[topic].name),
        stopping: stopping.signal,
        sessionTimeoutMs,
        newClient,
        logger,
        deliveries,
        cursorsFor,
        onReading,
        onProgress,
        onOutage,
      });
      const isLate = performance.now() - startedAtMs > FIRST_JOIN_RETRY_MS;
      if (!hasRead && outage && (isLate || isRefusal(outage))) throw outage;
      await pause(RESTART_PAUSE_MS, stopping.signal);
    }
  }

  return new Promise((resolve, reject) => {
    const done = run(() => resolve(consumer));
    done.then(() => resolve(consumer), reject);
    const consumer: Consumer = {
      done,
      problem: () => [...deliveries].map((delivery) => delivery.problem()).find(Boolean) ?? outage?.message,
      async stop() {
        stopping.abort();
        await done.catch(() => {});
      },
    };
  });
}
