import { messageOf } from '@trimtab/events';
import type { Database, RootDatabase } from 'lmdb';
import type { Logger, Topic } from '../log.ts';
import { durably } from './durably.ts';

const SAVE_DELAY_MS = 1000;

type Key = [topic: Topic, group: string];

/** Where each group has got to. Saved a little late: after a crash, handlers see some records again. */
export class Positions {
  readonly #db: Database<number, Key>;
  readonly #logger: Logger | undefined;
  readonly #topics = new Map<Topic, Map<string, number>>();
  #timer: NodeJS.Timeout | undefined;
  #changed = false;

  constructor(root: RootDatabase, logger: Logger | undefined) {
    this.#db = root.openDB({ name: 'log.positions', encoding: 'msgpack' });
    this.#logger = logger;
    for (const { key, value } of this.#db.getRange()) this.#groups(key[0]).set(key[1], value);
  }

  #groups(topic: Topic): Map<string, number> {
    const groups = this.#topics.get(topic) ?? new Map();
    this.#topics.set(topic, groups);
    return groups;
  }

  get(group: string, topic: Topic): number | undefined {
    return this.#groups(topic).get(group);
  }

  /** The position of the group that is furthest behind, of all or of those named. */
  lowest(topic: Topic, among?: readonly string[]): number {
    const counted = [...this.#groups(topic)].filter(([group]) => !among || among.includes(group));
    return Math.min(...counted.map(([, offset]) => offset));
  }

  set(group: string, topic: Topic, offset: number): void {
    this.#groups(topic).set(group, offset);
    this.#changed = true;
    this.#timer ??= setTimeout(() => {
      this.save().catch((error) => this.#logger?.warn({}, messageOf(error)));
    }, SAVE_DELAY_MS).unref();
  }

  async save(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#changed) return;
    this.#changed = false;
    const putAll = () => {
      for (const [topic, groups] of this.#topics) {
        for (const [group, offset] of groups) this.#db.put([topic, group], offset);
      }
    };
    await durably(this.#db, () => this.#db.batch(putAll)).catch((error) => {
      this.#changed = true;
      throw error;
    });
  }
}
