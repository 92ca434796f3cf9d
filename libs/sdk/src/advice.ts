import { deriveId, type Severity } from '@trimtab/events';
import { type Advice, FIRST_CURSOR } from '@trimtab/observers';

/** What a session has been told, as JSON to store beside the agent's history. */
export interface AdviceState {
  readonly cursor: string;
  /** The advice that an adapter adds to every request again, by the message that it follows. */
  readonly placed: Readonly<Record<string, string>>;
}

/** Beyond this many pieces of advice in one session, an adapter forgets those whose message has left the history. */
const MAX_PLACED = 1000;

export type FetchAdvice = (since: string, beforeStop?: Severity) => Promise<Advice | undefined>;

/** For a server or a transport that knows no cursor: the whole block, when it differs from the last. */
export function adviceFromBlock(context: string, since: string): Advice {
  // In the form of a cursor, so that a server which is upgraded meanwhile takes it.
  const cursor = context ? `0-${deriveId(context).slice(0, 7)}-0-0` : since;
  return { context: cursor === since ? '' : context, cursor };
}

/** For each named message, a key that stays the same when others are added or dropped. */
export function numberedKeys(names: readonly (string | undefined)[]): (string | undefined)[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    if (name === undefined) return undefined;
    // Some servers give every call the same id, and users repeat themselves.
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return `${count} ${name}`;
  });
}

/** One session's advice: how far it has been read, and where an adapter has put it. */
export class AdviceLog {
  readonly #fetch: FetchAdvice;
  readonly #placed: Map<string, string>;
  #cursor: string;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(fetch: FetchAdvice, saved?: Partial<AdviceState>) {
    this.#fetch = fetch;
    this.#cursor = saved?.cursor ?? FIRST_CURSOR;
    this.#placed = new Map(Object.entries(saved?.placed ?? {}));
  }

  get state(): AdviceState {
    return { cursor: this.#cursor, placed: Object.fromEntries(this.#placed) };
  }

  /** One at a time, so that two callers are not both given the same advice. */
  next(beforeStop?: Severity): Promise<string> {
    const next = this.#queue.then(async () => {
      const advice = await this.#fetch(this.#cursor, beforeStop);
      // An older server or transport ignores `beforeStop`. Its other advice must stay new, and hold no agent.
      if (beforeStop && !advice?.context.includes('### Verification [')) return '';
      this.#cursor = advice?.cursor ?? this.#cursor;
      return advice?.context ?? '';
    });
    this.#queue = next.catch(() => {});
    return next;
  }

  placedAt(key: string): string | undefined {
    return this.#placed.get(key);
  }

  /** Fetches what is new, and notes it as following the last of a history's messages, or of a stored one's new ones. */
  async placeAtEnd(keys: readonly string[], isStored = false): Promise<void> {
    const key = keys.at(-1);
    if (key === undefined) return;
    // The history was cut or begun anew, and the advice that still holds went with it.
    if (!isStored && this.#placed.size > 0 && !keys.some((one) => this.#placed.has(one))) {
      this.#cursor = FIRST_CURSOR;
    }
    const text = await this.next();
    if (!text) return;
    const earlier = this.#placed.get(key);
    this.#placed.set(key, earlier && earlier !== text ? `${earlier}\n\n${text}` : text);
    if (this.#placed.size <= MAX_PLACED) return;
    const inHistory = new Set(keys);
    for (const old of this.#placed.keys()) if (!inHistory.has(old)) this.#placed.delete(old);
  }
}
