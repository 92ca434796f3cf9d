import type { Batch } from '@trimtab/log';
import type { Checkpoint, StateStore } from '@trimtab/state';

export interface Rewind {
  readonly rewindTo: number;
}

/**
 * A checkpoint lives beside the state and vouches for every event before it. So it may move past a batch only
 * if the store stayed in one epoch from before the batch's first read until after its last write.
 */
export class Checkpoints {
  readonly #store: StateStore;
  /** By partition: where this worker left off, and the epoch that it did so in. */
  readonly #held = new Map<number, Checkpoint>();

  constructor(store: StateStore) {
    this.#store = store;
  }

  /** Whether the batch comes straight after this worker's last. If not, `resumeFromCheckpoint` comes first. */
  isContiguous({ partition, from }: Batch): boolean {
    return this.#held.get(partition)?.offset === from;
  }

  async resumeFromCheckpoint({ partition, from }: Batch): Promise<Rewind | undefined> {
    this.#held.delete(partition);
    const { offset, epoch } = await this.#store.checkpoint(partition);
    if (offset < from) return { rewindTo: offset };
    this.#held.set(partition, { offset: from, epoch });
    return undefined;
  }

  /** Whether what has been read for this batch can be believed. */
  async isIntact({ partition, from }: Batch): Promise<boolean> {
    const { offset, epoch } = await this.#store.checkpoint(partition);
    if (offset < from || epoch !== this.#held.get(partition)?.epoch) this.#held.delete(partition);
    return this.#held.has(partition);
  }

  /** The store lost writes, so the partition is folded again from the last offset that it kept. */
  rewind({ partition }: Batch, offset: number): Rewind {
    const held = this.#held.get(partition);
    if (held) this.#held.set(partition, { ...held, offset });
    return { rewindTo: offset };
  }

  async advance({ partition, next }: Batch): Promise<boolean> {
    const held = this.#held.get(partition);
    if (held && (await this.#store.advance(partition, held, next)))
      this.#held.set(partition, { ...held, offset: next });
    else this.#held.delete(partition);
    return this.#held.has(partition);
  }
}
