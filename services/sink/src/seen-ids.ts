import { crc32 } from 'node:zlib';

/** A checksum takes about 30 bytes in a Set, and a session as much as this many of them. */
const SESSION_WEIGHT = 12;
const MAX_WEIGHT = 2_500_000;

interface Seen {
  readonly checksums: Set<number>;
  eventCount: number;
}

// Kept within 31 bits, which V8 stores without a box.
const checksumOf = (eventId: string) => crc32(eventId) >> 1;

/**
 * Checksums of the event ids of sessions that this process has stored from their start. They prove most events
 * new, which saves searching ClickHouse for them. Forgetting a session costs only that search.
 */
export class SeenIds {
  readonly #sessions = new Map<string, Seen>();
  #weight = 0;

  /** False when the event is surely not among the `eventCount` that the session has stored. */
  mayHave(key: string, eventCount: number, eventId: string): boolean {
    if (eventCount === 0) return false;
    const seen = this.#sessions.get(key);
    return seen?.eventCount !== eventCount || seen.checksums.has(checksumOf(eventId));
  }

  /** Notes the ids that were stored after the session's first `eventCount`. */
  add(key: string, eventCount: number, eventIds: readonly string[]): void {
    const seen = eventCount === 0 ? { checksums: new Set<number>(), eventCount } : this.#sessions.get(key);
    this.forget(key);
    if (seen?.eventCount !== eventCount) return;
    for (const eventId of eventIds) seen.checksums.add(checksumOf(eventId));
    seen.eventCount += eventIds.length;
    this.#sessions.set(key, seen);
    this.#weight += seen.eventCount + SESSION_WEIGHT;
    if (this.#weight <= MAX_WEIGHT) return;
    for (const oldest of this.#sessions.keys()) {
      if (this.#weight <= MAX_WEIGHT * 0.9) break;
      this.forget(oldest);
    }
  }

  forget(key: string): void {
    const seen = this.#sessions.get(key);
    if (!seen) return;
    this.#sessions.delete(key);
    this.#weight -= seen.eventCount + SESSION_WEIGHT;
  }
}
