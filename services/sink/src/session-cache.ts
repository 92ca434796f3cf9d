import type { SessionRow } from '@trimtab/history';
import type { Batch } from '@trimtab/log';
import { LRUCache } from 'lru-cache';

const MAX_SESSIONS = 4000;
// Shorter than any retention.
const TTL_MS = 10 * 60_000;

/**
 * The rows that this sink last wrote. They are current while each of a partition's batches follows the one before.
 * If another sink has meanwhile stored the next events too, it has made the very rows that this one will.
 */
export class SessionCache {
  readonly #rows = new LRUCache<string, { row: SessionRow; stretch: object }>({
    max: MAX_SESSIONS,
    ttl: TTL_MS,
    ttlResolution: 1000,
  });
  /** By partition: the unbroken stretch of batches that this sink has stored. */
  readonly #stretches = new Map<number, { next: number | undefined }>();

  /** Call `finish` once the whole batch is stored. */
  open({ partition, from, next }: Batch) {
    const last = this.#stretches.get(partition);
    const stretch = last?.next === from ? last : { next: undefined };
    this.#stretches.set(partition, stretch);
    // A batch that fails may have stored some of its rows.
    stretch.next = undefined;
    return {
      /** The current rows among these sessions. */
      read: (keys: Iterable<string>) => {
        const rows = new Map<string, SessionRow>();
        for (const key of keys) {
          const held = this.#rows.get(key);
          if (held?.stretch === stretch) rows.set(key, held.row);
        }
        return rows;
      },
      update: (stored: ReadonlyMap<string, SessionRow>) => {
        for (const [key, row] of stored) {
          if (row.ended_at === null) this.#rows.set(key, { row, stretch });
          else this.#rows.delete(key);
        }
      },
      finish: () => {
        stretch.next = next;
      },
    };
  }
}

export type CachedRows = ReturnType<SessionCache['open']>;
