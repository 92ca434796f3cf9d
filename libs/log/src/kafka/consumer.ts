import { messageOf } from '@trimtab/events';
import { Delivery, pause } from '../delivery.ts';
import type { ConsumeOptions, Consumer, Topic } from '../log.ts';
import { Cursor } from './cursor.ts';
import { Fetcher } from './fetcher.ts';
import { Group } from './group.ts';
import { Link } from './link.ts';
import { findPlace, placesAt, readAlone } from './membership.ts';
import type { Place } from './metadata.ts';
import { type KafkaOptions, nameOf } from './options.ts';

const REJOIN_PAUSE_MS = 500;

async function endsOf(kafka: KafkaOptions, topics: readonly string[]): Promise<Place[]> {
  const link = new Link(kafka);
  return link.retry(({ cluster }) => placesAt(cluster, topics, 'latest')).finally(() => link.close());
}

/** Fetching, handling and committing run side by side, so that none of them waits for another's round trip. */
export async function startConsumer(kafka: KafkaOptions, options: ConsumeOptions): Promise<Consumer> {
  const {
    group,
    start,
    lingerMs = 0,
    concurrency = 1,
    maxRecords = lingerMs > 0 ? 20_000 : 10_000,
  } = options;
  const roles = new Map(options.topics.map((role) => [nameOf(kafka, role), role]));
  const topics = [...roles.keys()];
  const stopAt = options.stopAtEnd ? await endsOf(kafka, topics) : undefined;
  const membership = group
    ? new Group(kafka, nameOf(kafka, group), topics, start)
    : readAlone(kafka, topics, start);
  const deliveries = Array.from({ length: concurrency }, () => new Delivery(options.onBatch, kafka.logger));
  const stopping = new AbortController();
  let current: { readonly fetcher: Fetcher; end(): void } | undefined;

  function stop(): void {
    stopping.abort();
    membership.interrupt();
    current?.end();
  }

  async function handle(
    delivery: Delivery,
    cursors: Cursor[],
    fetcher: Fetcher,
    ending: AbortSignal,
  ): Promise<void> {
    while (!ending.aborted) {
      if (stopAt && cursors.every(({ place }) => place.offset >= (findPlace(stopAt, place)?.offset ?? 0)))
        return stop();
      const index = cursors.findIndex((cursor) => cursor.hasRecords && !cursor.inHand);
      if (index < 0) {
        await fetcher.changed();
        continue;
      }
      // To the back of the line, so that a partition with a backlog starves no other.
      const [cursor] = cursors.splice(index, 1) as [Cursor];
      cursors.push(cursor);
      const batch = await cursor.take(maxRecords, options.maxKeys);
      fetcher.notify();
      cursor.release(batch, batch && (await delivery.deliver(batch, ending)));
      fetcher.notify();
    }
  }

  /** Reads until the partitions must be handed back, the consumer is stopped or a handler breaks. */
  async function read(places: readonly Place[]): Promise<void> {
    const cursors = places.map((place) => new Cursor(roles.get(place.topic) as Topic, place));
    const fetcher = new Fetcher(kafka, cursors, lingerMs);
    const [ending, ended] = [new AbortController(), new AbortController()];
    const end = () => {
      ending.abort();
      fetcher.stop();
    };
    current = { fetcher, end };
    if (stopping.signal.aborted) end();
    const line = [...cursors];
    const handlers = deliveries.map((delivery) =>
      handle(delivery, line, fetcher, ending.signal).finally(end),
    );
    Promise.allSettled(handlers).then(() => ended.abort());
    // Heartbeats go on while the last batch is finished, and the last round saves the place after it.
    for (let last = false; !last; ) {
      await pause(membership.intervalMs, ended.signal);
      last = ended.signal.aborted;
      if (!(await membership.keep(cursors.map(({ place }) => place)))) end();
    }
    await Promise.all(handlers);
  }

  async function run(first: readonly Place[]): Promise<void> {
    let places: readonly Place[] | undefined = first;
    while (!stopping.signal.aborted) {
      if (places) {
        kafka.logger?.debug({ group, partitions: places.length }, 'reading');
        await read(places);
      }
      if (stopping.signal.aborted) return;
      places = await membership.join().catch(async (error) => {
        if (!stopping.signal.aborted) kafka.logger?.warn({ group }, messageOf(error));
        await pause(REJOIN_PAUSE_MS, stopping.signal);
        return undefined;
      });
    }
  }

  const first = await membership.join().catch(async (error) => {
    await membership.leave();
    throw error;
  });
  const done = run(first).finally(() => membership.leave());
  return {
    done,
    problem: () =>
      deliveries.map((delivery) => delivery.problem()).find(Boolean) ??
      current?.fetcher.problem() ??
      membership.problem(),
    async stop() {
      stop();
      await done.catch(() => {});
    },
  };
}
