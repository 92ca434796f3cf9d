import { crc32 } from 'node:zlib';
import { LRUCache } from 'lru-cache';

const MAX_BYTES = 40 * 1024 * 1024;
const SESSION_BYTES = 250;
/** Up to this many checksums are kept in a list, at 8 bytes each. A Set takes about 30. */
const MAX_LISTED = 256;

interface Seen {
  readonly checksums: readonly number[] | Set<number>;
  readonly eventCount: number;
}

// Kept within 31 bits, which V8 stores without a box.
const checksumOf = (eventId: string) => crc32(eventId) >> 1;

/**
 * Checksums of the event ids of sessions that this process has stored from their start. They prove most events
 * new, which saves searching ClickHouse for them. Forgetting a session costs only that search.
 */
export class SeenIds {
  readonly #sessions = new LRUCache<string, Seen>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ checksums, eventCount }) =>
      SESSION_BYTES + eventCount * (checksums instanceof Set ? 30 : 8),
  });

  /** False when the event is surely not among the `eventCount` that the session has stored. */
  mayHave(key: string, eventCount: number, eventId: string): boolean {
    if (eventCount === 0) return false;
    const seen = this.#sessions.peek(key);
    if (seen?.eventCount !== eventCount) return true;
    const checksum = checksumOf(eventId);
    return seen.checksums instanceof Set ? seen.checksums.has(checksum) : seen.checksums.includes(checksum);
  }

  /** Notes the ids that were stored after the session's first `eventCount`. */
  add(key: string, eventCount: number, eventIds: readonly string[]): void {
    const seen = eventCount === 0 ? { checksums: [], eventCount } : this.#sessions.peek(key);
    this.forget(key);
    if (seen?.eventCount !== eventCount) return;
    const added = eventIds.map(checksumOf);
    let { checksums } = seen;
    if (checksums instanceof Set) for (const checksum of added) checksums.add(checksum);
    else if (checksums.length + added.length > MAX_LISTED) checksums = new Set([...checksums, ...added]);
    else checksums = checksums.concat(added);
    this.#sessions.set(key, { checksums, eventCount: eventCount + eventIds.length });
  }

  forget(key: string): void {
    this.#sessions.delete(key);
  }
}
