import type { Fields } from './fields.ts';

/** Most calls return sooner, and need no second event. */
const SLOW_MS = 5000;

/** Reports the start of each call that takes a while, so that a Silence can name the one that hangs. */
export class SlowCalls {
  readonly #report: (call: Fields<'tool_requested'>) => void;
  readonly #timers = new Set<NodeJS.Timeout>();

  constructor(report: (call: Fields<'tool_requested'>) => void) {
    this.#report = report;
  }

  /** Gives the function to call when it has returned. */
  watch(call: Fields<'tool_requested'>): () => void {
    const returned = () => {
      clearTimeout(timer);
      this.#timers.delete(timer);
    };
    const timer = setTimeout(() => {
      returned();
      this.#report(call);
    }, SLOW_MS).unref();
    this.#timers.add(timer);
    return returned;
  }

  /** For when the agent no longer waits for any. */
  clear(): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#timers.clear();
  }
}
