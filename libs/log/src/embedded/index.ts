import { messageOf, OutageError, UsageError } from '@trimtab/events';
import type { Database, RootDatabase } from 'lmdb';
import { type Consumer, type Log, type Logger, TOPICS, type Topic } from '../log.ts';
import { checkSizes } from '../record-size.ts';
import { startConsumer } from './consumer.ts';
import { durably } from './durably.ts';
import { Positions } from './positions.ts';
import { openEmbeddedRegistry } from './registry.ts';
import { FORMAT_WITH_BLOCKS, TopicStore } from './topic-store.ts';

const FIRST_FORMAT = 1;
const PROBE_BYTES = 1024 * 1024;
const SWEEP_INTERVAL_MS = 10 * 60_000;

function openMeta(root: RootDatabase): Database<number, string> {
  const meta = root.openDB<number, string>({ name: 'log.meta', encoding: 'msgpack' });
  const version = meta.get('version');
  if (version === undefined) meta.putSync('version', FIRST_FORMAT);
  else if (version > FORMAT_WITH_BLOCKS) {
    throw new UsageError(
      `The data folder's log has format ${version}, and this Trimtab reads up to ${FORMAT_WITH_BLOCKS}. Upgrade Trimtab.`,
    );
  }
  return meta;
}

/** A log in the `log.*` sub-databases of `root`, for one process at a time. Closing it leaves `root` open. */
export function openEmbeddedLog(root: RootDatabase, { logger }: { logger?: Logger } = {}): Log {
  const meta = openMeta(root);
  const positions = new Positions(root, logger);
  const stores = Object.fromEntries(
    TOPICS.map((topic) => [topic, new TopicStore(root, meta, topic, logger)]),
  ) as Record<Topic, TopicStore>;
  const consumers = new Map<Consumer, string | undefined>();
  let sweeper: NodeJS.Timeout | undefined;
  let sweeping: Promise<unknown> = Promise.resolve();
  let closed = false;
  let anAppendFailed = false;
  const probe = root.openDB<Buffer, string>({ name: 'log.meta', encoding: 'binary' });

  function checkOpen(): void {
    if (closed) throw new OutageError('the local log', 'it is closed');
  }

  async function dropOlderThan(maxAgeMs: number, awaited?: readonly string[]): Promise<void> {
    for (const store of Object.values(stores)) {
      // What an awaited group has not read stays, however old.
      while (
        !closed &&
        (await store.dropSome(Date.now() - maxAgeMs, positions.lowest(store.topic, awaited)))
      );
    }
  }

  function sweep(maxAgeMs: number, awaited?: readonly string[]): Promise<void> {
    const swept = sweeping.then(() => dropOlderThan(maxAgeMs, awaited));
    sweeping = swept.catch((error) => logger?.warn({}, messageOf(error)));
    return swept;
  }

  return {
    schemas: openEmbeddedRegistry(root),
    migrate: async () => checkOpen(),

    async ping() {
      checkOpen();
      if (!anAppendFailed) return;
      // A client that heeds /readyz sends nothing, so only a write of our own can show that there is room again.
      await durably(probe, () => probe.put('probe', Buffer.alloc(PROBE_BYTES)));
      await durably(probe, () => probe.remove('probe'));
      anAppendFailed = false;
    },

    async append(topic, records) {
      checkOpen();
      checkSizes(topic, records);
      if (records.length === 0) return;
      await stores[topic].append(records).catch((error) => {
        anAppendFailed = true;
        throw error;
      });
    },

    async consume(options) {
      checkOpen();
      const members = [...consumers].filter(([, group]) => group && group === options.group);
      const turn = members.length > 0 ? Promise.allSettled(members.map(([{ done }]) => done)) : undefined;
      const consumer = startConsumer(options, {
        stores: options.topics.map((topic) => stores[topic]),
        positions,
        logger,
        turn,
      });
      const leave = () => consumers.delete(consumer);
      consumers.set(consumer, options.group);
      consumer.done.then(leave, leave);
      await positions.save();
      return consumer;
    },

    spans: async (topic) => [{ partition: 0, start: stores[topic].start, end: stores[topic].end }],
    offsetAt: async (topic, _partition, timestampMs) => stores[topic].offsetAt(timestampMs),

    async positions(group, topic) {
      const position = positions.get(group, topic);
      return new Map(position ? [[0, position]] : []);
    },

    async forget(group) {
      if ([...consumers.values()].includes(group))
        throw new UsageError(`The group ${group} is still running. Stop it first.`);
      for (const topic of TOPICS)
        if (positions.get(group, topic) !== undefined) positions.set(group, topic, 0);
      await positions.save();
    },

    async retain(maxAgeMs, awaited) {
      clearInterval(sweeper);
      if (maxAgeMs === undefined) return;
      sweeper = setInterval(() => sweep(maxAgeMs, awaited), SWEEP_INTERVAL_MS).unref();
      await sweep(maxAgeMs, awaited);
    },

    async close() {
      clearInterval(sweeper);
      await Promise.all([...consumers.keys()].map((consumer) => consumer.stop()));
      closed = true;
      await sweeping;
      await Promise.all(Object.values(stores).map((store) => store.close()));
      await positions.save();
    },
  };
}
