import type { Params, Warehouse } from '../../warehouse.ts';
import { countTerms, type TermCounts } from './frequencies.ts';
import { B, COLLECTIONS, type Collection, hashTerm, K1, kindOfSlot, SLOTS_PER_TERM, TIERS } from './slots.ts';
import { queryTerms } from './terms.ts';

export const MAX_QUERY_TERMS = 256;
/** A search reads the postings that can add most to a score, until it has read this many. */
export const MAX_POSTINGS = 250_000;
// As in FTS5, where a term that half of all docs have counts for next to nothing.
const MIN_IDF = 1e-6;

export interface Ranking {
  readonly project: string;
  readonly collection: Collection;
  readonly query: string;
  readonly limit: number;
  readonly kinds?: readonly number[];
  /** A further condition on postings. */
  readonly where?: { readonly sql: string; readonly params?: Params };
  /** Default MAX_POSTINGS. */
  readonly maxPostings?: number;
}

export interface Hit {
  readonly doc: number;
  readonly score: number;
  /** The score as a share of the highest that this query could give. */
  readonly share: number;
}

/** The slots to read, heaviest first, and how many of them fit the budget. */
function plan(
  terms: readonly (TermCounts & { idf: number })[],
  { kinds, maxPostings = MAX_POSTINGS }: Ranking,
) {
  const slots = terms
    .flatMap(({ idf, bySlot }) =>
      [...bySlot].map(([slot, docs]) => ({ slot, docs, weight: idf * ((slot % TIERS) + 0.5) })),
    )
    .filter(({ slot }) => !kinds || kinds.includes(kindOfSlot(slot)))
    .sort((a, b) => b.weight - a.weight);
  let affordable = 0;
  for (let read = 0; affordable < slots.length && read < maxPostings; affordable++)
    read += slots[affordable]?.docs ?? 0;
  return { slots: slots.map(({ slot }) => slot), affordable };
}

/** The best docs by BM25, with FTS5's constants, for a query whose terms are joined by OR. */
export async function rank(warehouse: Warehouse, ranking: Ranking): Promise<Hit[]> {
  const { project, collection, limit, where } = ranking;
  const hashes = queryTerms(ranking.query)
    .slice(0, MAX_QUERY_TERMS)
    .map((term) => hashTerm(term, collection));
  if (hashes.length === 0) return [];
  const counts = await countTerms(warehouse, project, COLLECTIONS[collection], hashes);
  const all = counts.get(COLLECTIONS[collection]);
  if (!all) return [];
  const terms = hashes.flatMap((hash) => {
    const term = counts.get(hash);
    if (!term) return [];
    const idf = Math.log((Math.max(0, all.docs - term.docs) + 0.5) / (term.docs + 0.5));
    return [{ ...term, hash, idf: Math.max(MIN_IDF, idf) }];
  });

  const score = (slots: readonly number[]) =>
    warehouse.query<Omit<Hit, 'share'>>(
      `SELECT doc, round(sum(
         transform(intDiv(slot, ${SLOTS_PER_TERM}), {terms:Array(UInt64)}, {idfs:Array(Float64)}, 0.)
         * frequency * ${K1 + 1} / (frequency + ${K1 * (1 - B)} + length * {slope:Float64})), 12) AS score
       FROM postings FINAL
       WHERE project = {project:String} AND slot IN {slots:Array(UInt64)} AND ${where?.sql ?? 'true'}
       GROUP BY doc ORDER BY score DESC, doc LIMIT {limit:UInt32}`,
      {
        ...where?.params,
        project,
        slots,
        limit,
        terms: terms.map(({ hash }) => hash),
        idfs: terms.map(({ idf }) => idf),
        slope: (K1 * B * all.docs) / Math.max(1, all.length),
      },
    );

  const { slots, affordable } = plan(terms, ranking);
  if (slots.length === 0) return [];
  let hits = await score(slots.slice(0, affordable));
  // The budget must never be why a filtered search comes up short.
  if (hits.length < limit && affordable < slots.length) hits = await score(slots);
  const highest = terms.reduce((sum, { idf }) => sum + idf * (K1 + 1), 0);
  return hits.map((hit) => ({ ...hit, share: hit.score / highest }));
}
