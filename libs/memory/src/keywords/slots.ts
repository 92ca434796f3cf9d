import { deriveId } from '@trimtab/events';

// A slot is 53 bits, so that it is an exact JavaScript number: 48 for the term, 2 for the kind of turn, and 3
// for the tier, which is how much the term weighs in the doc. Postings are sorted by slot, so a search reads
// only the kinds that it wants, and can leave out the lightest tiers of common terms.

export const TIERS = 8;
export const SLOTS_PER_TERM = 4 * TIERS;

export const K1 = 1.2;
export const B = 0.75;
/** Tiers are fixed when a doc is indexed, so they assume this average length. Scores use the true one. */
const TYPICAL_LENGTH = 64;

/** Turns and summaries are ranked apart. Each number is also the term that every doc of its collection has. */
export const COLLECTIONS = { turns: 0, summaries: 1 } as const;
export type Collection = keyof typeof COLLECTIONS;

/** Its postings say how far each source has been indexed: `doc` is the source, and `length` the count. */
export const PROGRESS_SLOT = 2 * SLOTS_PER_TERM;
const RESERVED_TERMS = 16;

export function hashTerm(term: string, collection: Collection): number {
  let low = 0x811c9dc5 + COLLECTIONS[collection];
  let high = 0x9e3779b9;
  for (let at = 0; at < term.length; at++) {
    const code = term.charCodeAt(at);
    low = Math.imul(low ^ code, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ code, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return Math.max(RESERVED_TERMS, (high & 0xffff) * 2 ** 32 + (low >>> 0));
}

export function slotOf(termHash: number, kind: number, frequency: number, length: number): number {
  const weight = frequency / (frequency + K1 * (1 - B + (B * length) / TYPICAL_LENGTH));
  return termHash * SLOTS_PER_TERM + kind * TIERS + Math.floor(weight * TIERS);
}

export const termOfSlot = (slot: number) => Math.floor(slot / SLOTS_PER_TERM);
export const kindOfSlot = (slot: number) => Math.floor((slot % SLOTS_PER_TERM) / TIERS);

/** A 52-bit doc number. A session's turns count on from that of its id, and so lie together. */
export const docOf = (...parts: string[]) => Number.parseInt(deriveId(...parts).slice(0, 13), 16);
