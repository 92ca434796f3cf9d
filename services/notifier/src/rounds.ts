import { setTimeout as sleep } from 'node:timers/promises';
import { FEW_ALARMS } from './format.ts';

/** From the first alarm until the round opens, for those that are still on their way. */
const GATHER_MS = 200;
/** How long a round is open, for the batches of other partitions. */
const OPEN_MS = 50;
const MIN_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 15_000;

interface Round<T> {
  readonly items: T[];
  /** More is waiting in the log than the round could hold. */
  hasBacklog: boolean;
}

/** Gathers one receiver's alarms from all partitions into rounds, one at a time, which grow rarer in a storm. */
export class Rounds<T> {
  readonly #deliver: (items: readonly T[], giveUp: AbortSignal) => Promise<void>;
  #open: { readonly round: Round<T>; readonly done: Promise<void> } | undefined;
  /** Resolves when the latest round has ended, in whatever way. */
  #last: Promise<void> = Promise.resolve();
  #opensAtMs: number | undefined;
  #pauseMs = MIN_PAUSE_MS;
  #pauseEndsAtMs = Number.NEGATIVE_INFINITY;

  constructor(deliver: (items: readonly T[], giveUp: AbortSignal) => Promise<void>) {
    this.#deliver = deliver;
  }

  /** Waits until the next round may open, and tells whether that took any time. */
  async waitForTurn(signal: AbortSignal): Promise<boolean> {
    if (this.#open) return false;
    await this.#last;
    this.#opensAtMs ??= Math.max(performance.now() + GATHER_MS, this.#pauseEndsAtMs);
    const waitMs = this.#opensAtMs - performance.now();
    if (waitMs > 0) await sleep(waitMs, undefined, { signal });
    return waitMs > 0;
  }

  /** Resolves when the round that takes these items is delivered. */
  join(items: readonly T[], hasBacklog: boolean, signal: AbortSignal): Promise<void> {
    if (!this.#open) {
      const round: Round<T> = { items: [], hasBacklog };
      const done = this.#last.then(() => this.#run(round, signal));
      this.#open = { round, done };
      this.#last = done.catch(() => {});
    }
    const { round, done } = this.#open;
    for (const item of items) round.items.push(item);
    round.hasBacklog ||= hasBacklog;
    return done;
  }

  async #run(round: Round<T>, signal: AbortSignal): Promise<void> {
    try {
      await sleep(Math.max(OPEN_MS, this.#pauseEndsAtMs - performance.now()), undefined, { signal });
    } finally {
      this.#open = undefined;
      this.#opensAtMs = undefined;
    }
    const followsClosely = performance.now() < this.#pauseEndsAtMs + this.#pauseMs;
    const isStorm = followsClosely && round.items.length > FEW_ALARMS && !round.hasBacklog;
    await this.#deliver(round.items, signal);
    this.#pauseMs = isStorm ? Math.min(2 * this.#pauseMs, MAX_PAUSE_MS) : MIN_PAUSE_MS;
    this.#pauseEndsAtMs = performance.now() + this.#pauseMs;
  }
}
