import { hash } from 'node:crypto';

/** Numbers that follow from a seed alone. */
export class Random {
  #state: number;

  constructor(seed: number | string) {
    this.#state = hash('sha256', String(seed), 'buffer').readInt32LE() || 1;
  }

  /** A whole number from 0 to `count` - 1, by Marsaglia's xorshift. */
  below(count: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * count);
  }

  chance(share: number): boolean {
    return this.below(1_000_000) < share * 1_000_000;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }
}
