import { digestEventId } from './encoding.ts';
import type { Retirement, SavedSession } from './store.ts';

// The last 12 digits of each id's digest, in five bytes and in order. A new id is taken for one of a session's
// 15 about once in 70 billion times, and for one of 4,096 once in 250 million.

const ID_BYTES = 5;
const DIGITS = 12;
export const MAX_RETIRED_IDS = 4096;

const shorten = (digest: string) => Number(digest.slice(-DIGITS));

export function isRetiredId({ retiredIds }: SavedSession, eventId: string): boolean {
  if (!retiredIds) return false;
  const wanted = shorten(digestEventId(eventId));
  for (let low = 0, high = retiredIds.length / ID_BYTES; low < high; ) {
    const middle = (low + high) >> 1;
    const id = retiredIds.readUIntBE(middle * ID_BYTES, ID_BYTES);
    if (id === wanted) return true;
    if (id < wanted) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** The session once it is retired, given the digests of its other ids. Undefined when they are too many. */
export function afterRetirement(
  { saved, snapshot }: Retirement,
  digests: readonly string[],
): SavedSession | undefined {
  const before = saved.retiredIds ?? Buffer.alloc(0);
  const ids = digests.map(shorten);
  for (let at = 0; at < before.length; at += ID_BYTES) ids.push(before.readUIntBE(at, ID_BYTES));
  if (ids.length > MAX_RETIRED_IDS) return undefined;
  const retiredIds = Buffer.allocUnsafe(ids.length * ID_BYTES);
  for (const [at, id] of ids.sort((a, b) => a - b).entries())
    retiredIds.writeUIntBE(id, at * ID_BYTES, ID_BYTES);
  // A new version, or a save that began before this would drop the packed ids.
  return { ...saved, version: saved.version + 1, snapshot, pending: [], retiredIds };
}
