import type { Outline, OutlineEvent } from './outline.ts';

/** An event of a file, in the terms of an outline. */
export interface Digests {
  readonly id: string;
  /** Its content, and what it may have been stored with earlier. Empty where only the id counts. */
  readonly contents: readonly string[];
}

/** Pairs a run's events with those of a stored session, each stored one at most once. */
export class Matcher {
  readonly #byId = new Map<string, OutlineEvent>();
  /** Latest first, so that `pop` takes the earliest. */
  readonly #byContent = new Map<string, OutlineEvent[]>();
  readonly #paired = new Set<OutlineEvent>();
  /** How many steps of each part are still unpaired. */
  readonly #unpaired = new Map<number, number>();

  constructor({ events }: Outline) {
    for (const event of events.toReversed()) {
      const [id, content, part] = event;
      this.#byId.set(id, event);
      const alike = this.#byContent.get(content);
      if (alike) alike.push(event);
      else this.#byContent.set(content, [event]);
      if (part >= 0) this.#unpaired.set(part, (this.#unpaired.get(part) ?? 0) + 1);
    }
  }

  /** Whether the events so far hold the whole of a stored run, and so can only go on with it. */
  get coversStoredRun(): boolean {
    return [...this.#unpaired.values()].includes(0);
  }

  /** How the event is found among the stored ones, if it is. */
  match({ id, contents }: Digests): 'id' | 'content' | undefined {
    const same = this.#byId.get(id);
    if (same && this.#pair(same)) return 'id';
    for (const content of contents) {
      const alike = this.#byContent.get(content) ?? [];
      for (let event = alike.pop(); event; event = alike.pop()) if (this.#pair(event)) return 'content';
    }
    return same && 'id';
  }

  #pair(event: OutlineEvent): boolean {
    if (this.#paired.has(event)) return false;
    this.#paired.add(event);
    const [, , part] = event;
    if (part >= 0) this.#unpaired.set(part, (this.#unpaired.get(part) ?? 0) - 1);
    return true;
  }
}
