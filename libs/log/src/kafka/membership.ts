import type { Cluster } from 'kafkajs';
import type { ConsumeOptions } from '../log.ts';
import { Link } from './link.ts';
import { offsetsAt, type Place, partitionsOf } from './metadata.ts';
import type { KafkaOptions } from './options.ts';

/** Decides which partitions a consumer reads, and remembers how far it got. */
export interface Membership {
  readonly intervalMs: number;
  /** The partitions to read, and where. Throws OutageError. */
  join(): Promise<Place[]>;
  /** Saves the places. Gives false when the partitions must be handed back and `join` called again. */
  keep(places: readonly Place[]): Promise<boolean>;
  problem(): string | undefined;
  /** Makes a `join` that is under way fail. */
  interrupt(): void;
  leave(): Promise<void>;
}

export async function countPartitions(cluster: Cluster, topics: readonly string[]): Promise<number> {
  let count = 0;
  for (const topic of topics) count += (await partitionsOf(cluster, topic)).length;
  return count;
}

export async function placesAt(
  cluster: Cluster,
  topics: readonly string[],
  edge: ConsumeOptions['start'],
): Promise<Place[]> {
  const places: Place[] = [];
  for (const topic of topics) {
    for (const [partition, offset] of await offsetsAt(cluster, topic, edge))
      places.push({ topic, partition, offset });
  }
  return places;
}

export function findPlace(
  places: readonly Place[],
  { topic, partition }: Omit<Place, 'offset'>,
): Place | undefined {
  return places.find((place) => place.topic === topic && place.partition === partition);
}

/** Reads every partition, and leaves no trace on the broker. */
export function readAlone(
  options: KafkaOptions,
  topics: readonly string[],
  start: ConsumeOptions['start'],
): Membership {
  const link = new Link(options);
  let known: readonly Place[] | undefined;
  return {
    intervalMs: 10_000,
    async join() {
      // All of a partition that was added later is new to us.
      const places = await link.retry(({ cluster }) => placesAt(cluster, topics, known ? 'earliest' : start));
      return places.map((place) => findPlace(known ?? [], place) ?? place);
    },
    keep(places) {
      known = places;
      return link
        .call(({ cluster }) => countPartitions(cluster, topics))
        .then(
          (count) => count === places.length,
          () => true,
        );
    },
    problem: () => undefined,
    interrupt: () => link.close(),
    leave: async () => link.close(),
  };
}
