import { sessionKey } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import type { Outline, OutlineEvent } from './outline.ts';

export interface OutlineRequest {
  readonly project: string;
  /** At most FILE_LIMITS.sessionsPerLookup. */
  readonly session_ids: readonly string[];
  /** Everything that has been sent so far must be in the answer. */
  readonly catch_up: boolean;
  /** The import is going to write those that do not exist, so another import must wait for them. */
  readonly claim: boolean;
}

/** Gives the outlines of the first of these sessions, in order: at least one, and as many as fit an answer. */
export type ReadOutlines = (request: OutlineRequest) => Promise<readonly Outline[]>;

/** What the server had of the sessions that an import has met, and what the import has added to them. */
export class OutlineCache {
  readonly #read: ReadOutlines;
  readonly #outlines = new Map<string, Outline>();
  #size = 0;
  #added = 0;
  #caughtUp = false;

  constructor(read: ReadOutlines) {
    this.#read = read;
  }

  get(project: string, session_id: string): Outline | undefined {
    return this.#outlines.get(sessionKey({ project, session_id }));
  }

  /** Afterwards `get` has each of these sessions, or without `claim` each that exists. */
  async load(project: string, ids: readonly string[], claim = true): Promise<void> {
    const missing = [...new Set(ids)].filter((id) => !this.get(project, id));
    for (let at = 0; at < missing.length; ) {
      const session_ids = missing.slice(at, at + FILE_LIMITS.sessionsPerLookup);
      const outlines = await this.#read({ project, session_ids, catch_up: !this.#caughtUp, claim });
      this.#caughtUp = true;
      at += outlines.length;
      for (const outline of outlines) {
        if (!claim && !outline.erased && outline.events.length === 0) continue;
        this.#outlines.set(sessionKey({ project, session_id: outline.session_id }), outline);
        this.#size += 1 + outline.events.length;
      }
    }
  }

  add(outline: Outline, event: OutlineEvent): void {
    this.#size++;
    if (++this.#added <= 2 * FILE_LIMITS.outlinedEvents) outline.events.push(event);
  }

  /** Between two files, lets go of everything if it is too much. The server is then asked again. */
  trim(): void {
    if (this.#size <= FILE_LIMITS.outlinedEvents) return;
    this.#outlines.clear();
    this.#size = 0;
    this.#added = 0;
    this.#caughtUp = false;
  }
}
