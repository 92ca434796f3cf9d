import { crc32 } from 'node:zlib';
import { OutageError } from '@trimtab/events';
import type { SchemaRegistry } from '@trimtab/events/avro';
import type { Batch, ConsumeOptions, Log, NewRecord, StoredRecord, Topic } from '@trimtab/log';
import type { Random } from '../random.ts';
import type { Life, Scheduler } from './scheduler.ts';

export const PARTITIONS = 2;
const MAX_BATCH_RECORDS = 8;

/** Calls until there is an answer, as a consumer does. */
async function retryOutages<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof OutageError)) throw error;
    }
  }
}

/** A partitioned log in memory. Batches are cut anew at each reading, and positions are committed late. */
export class SimulatedLog {
  /** What a handler threw, other than an outage. */
  readonly failures: unknown[] = [];
  readonly #scheduler: Scheduler;
  readonly #random: Random;
  readonly #partitions = new Map<string, StoredRecord[]>();
  readonly #committed = new Map<string, number>();
  readonly #schemas: string[] = [];

  readonly schemas: SchemaRegistry = {
    register: async (_topic, schema) =>
      this.#schemas.includes(schema) ? this.#schemas.indexOf(schema) : this.#schemas.push(schema) - 1,
    lookup: async (id) => this.#schemas[Number(id)],
  };

  constructor(scheduler: Scheduler, random: Random) {
    this.#scheduler = scheduler;
    this.#random = random;
  }

  #partition(topic: Topic, partition: number): StoredRecord[] {
    const records = this.#partitions.get(topic + partition) ?? [];
    this.#partitions.set(topic + partition, records);
    return records;
  }

  records(topic: Topic): StoredRecord[] {
    return Array.from({ length: PARTITIONS }, (_, partition) => this.#partition(topic, partition)).flat();
  }

  append(topic: Topic, records: readonly NewRecord[]): void {
    for (const record of records) {
      const partition = crc32(record.key ?? '') % PARTITIONS;
      const stored = this.#partition(topic, partition);
      stored.push({
        ...record,
        partition,
        offset: stored.length,
        timestampMs: 1_800_000_000_000 + stored.length,
      });
    }
  }

  /** The log as one worker sees it. The workers use no more of it than this. */
  viewOf(life: Life): Log {
    const call = <T>(name: string, effect: () => T | Promise<T>) => this.#scheduler.call(life, name, effect);
    const view: Pick<Log, 'schemas' | 'append' | 'consume'> = {
      schemas: {
        register: (topic, schema) => call('registry', () => this.schemas.register(topic, schema)),
        lookup: (id) => call('registry', () => this.schemas.lookup(id)),
      },
      append: (topic, records) => call(`append_${topic}`, () => this.append(topic, records)),
      consume: async (options) => ({
        done: this.#consume(life, options).catch((error) => void this.failures.push(error)),
        problem: () => undefined,
        stop: async () => {},
      }),
    };
    return view as Log;
  }

  async #consume(life: Life, { topics, group, onBatch }: ConsumeOptions): Promise<void> {
    const cursors = topics.flatMap((topic) =>
      Array.from({ length: PARTITIONS }, (_, partition) => {
        const name = `${group} ${topic} ${partition}`;
        return {
          name,
          topic,
          partition,
          stored: this.#partition(topic, partition),
          next: this.#committed.get(name) ?? 0,
        };
      }),
    );
    const behind = () => cursors.filter(({ stored, next }) => next < stored.length);
    const commit = (positions: [string, number][]) => () => {
      // Kafka refuses a deposed member's commit, which is how that one finds out.
      if (life.status !== 'owner') life.status = 'dead';
      else for (const [name, next] of positions) this.#committed.set(name, next);
    };
    for (;;) {
      await retryOutages(() =>
        this.#scheduler.call(
          life,
          'fetch',
          () => {},
          () => behind().length > 0,
        ),
      );
      const cursor = this.#random.pick(behind());
      const { topic, partition, stored, next: from } = cursor;
      const records = stored.slice(from, from + 1 + this.#random.below(MAX_BATCH_RECORDS));
      const batch: Batch = {
        topic,
        partition,
        records,
        from,
        next: from + records.length,
        end: stored.length,
      };
      cursor.next =
        (await retryOutages(() => onBatch(batch, new AbortController().signal)))?.rewindTo ?? batch.next;
      if (this.#random.chance(0.4)) {
        await this.#scheduler
          .call(life, 'commit', commit(cursors.map(({ name, next }) => [name, next])))
          .catch(() => {});
      }
    }
  }
}
