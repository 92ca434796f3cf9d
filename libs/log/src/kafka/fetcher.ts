import { messageOf } from '@trimtab/events';
import type { Cluster } from 'kafkajs';
import { pause } from '../delivery.ts';
import type { Cursor } from './cursor.ts';
import { errorType } from './failure.ts';
import { FETCH_WAIT_MS, fetchFrom } from './fetch.ts';
import { Link } from './link.ts';
import { offsetsAt, partitionsOf } from './metadata.ts';
import type { KafkaOptions } from './options.ts';
import { partitionerFor } from './partitioner.ts';

/** No fetch starts while this much of one broker's data waits to be handled. */
const FETCH_AHEAD_BYTES = 8 * 1024 * 1024;
const FETCH_TIMEOUT_MS = FETCH_WAIT_MS + 9000;
const RETRY_PAUSE_MS = 250;
/** A leader that has become a follower still answers fetches, only later, so no error says that it moved. */
const LOCATE_INTERVAL_MS = 30_000;

/** Fills cursors from their leaders, with one loop and link for each, so that a dead broker holds up no other. */
export class Fetcher {
  readonly #options: KafkaOptions;
  readonly #cursors: readonly Cursor[];
  readonly #lingerMs: number;
  readonly #stopping = new AbortController();
  readonly #leaders = new Map<Cursor, number>();
  readonly #links = new Map<number, Link>();
  readonly #problems = new Map<number, string>();
  #waiting: (() => void)[] = [];

  constructor(options: KafkaOptions, cursors: readonly Cursor[], lingerMs: number) {
    this.#options = options;
    this.#cursors = cursors;
    this.#lingerMs = lingerMs;
    // No broker has this id. Its loop finds the real leaders, starts theirs and ends.
    for (const cursor of cursors) this.#assign(cursor, -2);
  }

  problem(): string | undefined {
    return this.#problems.values().next().value;
  }

  /** Resolves when a cursor is next filled or emptied. */
  changed(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  notify(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  stop(): void {
    this.#stopping.abort();
    for (const link of this.#links.values()) link.close();
    this.notify();
  }

  #assign(cursor: Cursor, nodeId: number): void {
    this.#leaders.set(cursor, nodeId);
    if (this.#links.has(nodeId) || this.#stopping.signal.aborted) return;
    const link = new Link(this.#options);
    this.#links.set(nodeId, link);
    queueMicrotask(() => this.#follow(nodeId, link));
  }

  #ledBy(nodeId: number): Cursor[] {
    return this.#cursors.filter((cursor) => this.#leaders.get(cursor) === nodeId);
  }

  async #follow(nodeId: number, link: Link): Promise<void> {
    const { signal } = this.#stopping;
    let locateAtMs = 0;
    while (!signal.aborted) {
      const led = this.#ledBy(nodeId);
      if (led.length === 0) break;
      // Under a backlog we fetch ahead. Otherwise records gather on the broker while the handler is busy.
      const limit = led.some((cursor) => cursor.isBehind) ? FETCH_AHEAD_BYTES : 1;
      if (led.reduce((bytes, cursor) => bytes + cursor.queuedBytes, 0) >= limit) {
        await this.changed();
        continue;
      }
      try {
        if (performance.now() >= locateAtMs) {
          await link.call(({ cluster }) => this.#locate(cluster, led));
          locateAtMs = performance.now() + LOCATE_INTERVAL_MS;
          continue;
        }
        const first = Math.floor(Math.random() * led.length);
        const turn = [...led.slice(first), ...led.slice(0, first)];
        const gotSome = await link.call(
          ({ cluster }) => this.#fetch(cluster, nodeId, turn),
          FETCH_TIMEOUT_MS,
        );
        this.#problems.delete(nodeId);
        if (gotSome && this.#lingerMs > 0 && !led.some((cursor) => cursor.isBehind))
          await pause(this.#lingerMs, signal);
      } catch (error) {
        if (signal.aborted) break;
        if (!this.#problems.has(nodeId)) this.#options.logger?.warn({ broker: nodeId }, messageOf(error));
        this.#problems.set(nodeId, messageOf(error));
        locateAtMs = 0;
        await pause(RETRY_PAUSE_MS, signal);
      }
    }
    link.close();
    this.#links.delete(nodeId);
    this.#problems.delete(nodeId);
  }

  async #locate(cluster: Cluster, cursors: readonly Cursor[]): Promise<void> {
    let leaderless: Cursor | undefined;
    for (const cursor of cursors) {
      const partitions = await partitionsOf(cluster, cursor.topic);
      cursor.partitionOf = partitionerFor(cursor.topic, partitions);
      const leader = partitions.find(({ partitionId }) => partitionId === cursor.partition)?.leader ?? -1;
      if (leader >= 0) this.#assign(cursor, leader);
      else leaderless = cursor;
    }
    if (leaderless) throw new Error(`partition ${leaderless.partition} of ${leaderless.topic} has no leader`);
  }

  async #fetch(cluster: Cluster, nodeId: number, cursors: readonly Cursor[]): Promise<boolean> {
    const asked = cursors.map((cursor) => ({
      topic: cursor.topic,
      partition: cursor.partition,
      offset: cursor.offset,
      cursor,
    }));
    const answers = await fetchFrom(await cluster.findBroker({ nodeId: String(nodeId) }), asked);
    let failure: Error | undefined;
    for (const answer of answers) {
      const { topic, partition, error } = answer;
      const { cursor, offset } =
        asked.find((one) => one.partition === partition && one.topic === topic) ?? {};
      // A rewind while the fetch was out makes its answer useless.
      if (!cursor || cursor.offset !== offset) continue;
      if (!error) cursor.add(answer);
      else if (errorType(error) !== 'OFFSET_OUT_OF_RANGE') failure = error;
      else await this.#restart(cluster, cursor);
    }
    this.notify();
    if (failure) throw failure;
    return answers.some(({ batches }) => batches.length > 0);
  }

  async #restart(cluster: Cluster, cursor: Cursor): Promise<void> {
    const { topic, partition, offset } = cursor;
    const earliest = (await offsetsAt(cluster, topic, 'earliest')).get(partition) ?? 0;
    // What was fetched before is handled first. The next fetch meets the same error.
    if (cursor.inHand || cursor.hasRecords) return pause(RETRY_PAUSE_MS, this.#stopping.signal);
    if (cursor.offset !== offset) return;
    this.#options.logger?.warn(
      { topic, partition, offset, earliest },
      'the offset is out of range; going on from the earliest record',
    );
    cursor.restartAt(earliest);
  }
}
