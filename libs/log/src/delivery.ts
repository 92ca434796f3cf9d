import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError } from '@trimtab/events';
import type { Batch, ConsumeOptions, Logger } from './log.ts';

const FIRST_PAUSE_MS = 50;
const MAX_PAUSE_MS = 2000;
const STUCK_MS = 60_000;

/** Waits that long, or until the signal fires. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => {});
}

/** Hands batches to a handler one at a time, and waits out its outages. */
export class Delivery {
  readonly #onBatch: ConsumeOptions['onBatch'];
  readonly #logger: Logger | undefined;
  #outage: string | undefined;
  #busySinceMs: number | undefined;

  constructor(onBatch: ConsumeOptions['onBatch'], logger: Logger | undefined) {
    this.#onBatch = onBatch;
    this.#logger = logger;
  }

  /** The offset to read next, or undefined when `giveUp` fired before the batch was handled. */
  async deliver(batch: Batch, giveUp: AbortSignal): Promise<number | undefined> {
    try {
      for (let pauseMs = FIRST_PAUSE_MS; !giveUp.aborted; pauseMs = Math.min(pauseMs * 2, MAX_PAUSE_MS)) {
        this.#busySinceMs = performance.now();
        try {
          const outcome = await this.#onBatch(batch, giveUp);
          if (this.#outage) this.#logger?.info({ topic: batch.topic }, 'the outage is over');
          return outcome?.rewindTo ?? batch.next;
        } catch (error) {
          if (giveUp.aborted && (error as Error | undefined)?.name === 'AbortError') return undefined;
          if (!(error instanceof OutageError)) throw error;
          if (this.#outage !== error.message)
            this.#logger?.warn({ topic: batch.topic, store: error.store }, error.message);
          this.#outage = error.message;
        }
        await pause(pauseMs, giveUp);
      }
      return undefined;
    } finally {
      this.#outage = undefined;
      this.#busySinceMs = undefined;
    }
  }

  problem(): string | undefined {
    const busyMs = this.#busySinceMs === undefined ? 0 : performance.now() - this.#busySinceMs;
    return (
      this.#outage ??
      (busyMs > STUCK_MS ? `one batch has taken ${Math.round(busyMs / 1000)} s so far` : undefined)
    );
  }
}
