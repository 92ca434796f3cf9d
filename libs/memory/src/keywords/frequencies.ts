import type { Warehouse } from '@trimtab/warehouse';
import { LRUCache } from 'lru-cache';
import { SLOTS_PER_TERM, termOfSlot } from './slots.ts';

/** How many docs have a term. */
export interface TermCounts {
  docs: number;
  /** The sum of their lengths, for the term that every doc has. */
  length: number;
  readonly bySlot: Map<number, number>;
}

// Counting a common term is most of a search's work, and a minute changes such a count by little.
const COMMON_DOCS = 5000;
const REMEMBERED_MS = 60_000;
const MAX_REMEMBERED = 4096;

const remembered = new WeakMap<Warehouse, LRUCache<string, TermCounts>>();

async function count(warehouse: Warehouse, project: string, terms: readonly number[], length: string) {
  if (terms.length === 0) return [];
  return warehouse.query<{ slot: number; docs: number; total: number }>(
    `SELECT slot, count() AS docs, ${length} AS total FROM postings
     WHERE project = {project:String} AND intDiv(slot, ${SLOTS_PER_TERM}) IN {terms:Array(UInt64)} GROUP BY slot`,
    { project, terms },
  );
}

/** Terms that no doc has are left out. */
export async function countTerms(
  warehouse: Warehouse,
  project: string,
  everyDoc: number,
  terms: readonly number[],
): Promise<Map<number, TermCounts>> {
  const memory = remembered.get(warehouse) ?? new LRUCache({ max: MAX_REMEMBERED, ttl: REMEMBERED_MS });
  remembered.set(warehouse, memory);
  const found = new Map<number, TermCounts>();
  for (const term of [everyDoc, ...terms]) {
    const counts = memory.get(`${term} ${project}`);
    if (counts) found.set(term, counts);
  }
  const unknown = (list: readonly number[]) => list.filter((term) => !found.has(term));
  const rows = await Promise.all([
    count(warehouse, project, unknown([everyDoc]), 'sum(length)'),
    count(warehouse, project, unknown(terms), '0'),
  ]);

  const fresh = new Map<number, TermCounts>();
  for (const { slot, docs, total } of rows.flat()) {
    const counts = fresh.get(termOfSlot(slot)) ?? { docs: 0, length: 0, bySlot: new Map() };
    counts.docs += docs;
    counts.length += total;
    counts.bySlot.set(slot, docs);
    fresh.set(termOfSlot(slot), counts);
  }
  for (const [term, counts] of fresh) {
    found.set(term, counts);
    if (counts.docs < COMMON_DOCS) continue;
    // A slot that is empty now may be filled while these counts are in use.
    for (let slot = term * SLOTS_PER_TERM; termOfSlot(slot) === term; slot++)
      counts.bySlot.set(slot, counts.bySlot.get(slot) ?? 0);
    memory.set(`${term} ${project}`, counts);
  }
  return found;
}
