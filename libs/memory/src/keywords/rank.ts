import type { Params, Warehouse } from '@trimtab/warehouse';
import { countTerms, type TermCounts } from './frequencies.ts';
import { type Content, termCountsOf } from './postings.ts';
import { B, COLLECTIONS, type Collection, hashTerm, K1, kindOfSlot, SLOTS_PER_TERM, TIERS } from './slots.ts';
import { queryTerms } from './terms.ts';

// BM25 in steps, which bound the work however large the index. The postings that can add most to a score name the
// candidates. Lighter ones, which cost less to read, add to the scores of those alone. The caller then fetches the
// best docs, and each is scored in full from its text.

export const MAX_QUERY_TERMS = 256;
export const MAX_POSTINGS = 60_000;
/** A longer text keeps the score that the index gave it. */
const MAX_RESCORED_LENGTH = 20_000;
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
  /** How many times as many postings are read for the candidates' scores. Default 1. */
  readonly depth?: number;
}

export interface Hit {
  readonly doc: number;
  /** From the postings that were read, so it may be too low. */
  readonly score: number;
}

export interface Shortlist {
  /** Best first, and of equals the first to have arrived. */
  readonly hits: readonly Hit[];
  /** The highest score that this query could give. */
  readonly highest: number;
  scoreOf(hit: Hit, content: Content): number;
}

const EMPTY: Shortlist = { hits: [], highest: 0, scoreOf: () => 0 };

/** The slots that name candidates, those that score them, and all, each with the heaviest first. */
function plan(
  terms: readonly (TermCounts & { idf: number })[],
  { kinds, limit, maxPostings = MAX_POSTINGS, depth = 1 }: Ranking,
) {
  const slots = terms
    .flatMap(({ idf, bySlot }) =>
      [...bySlot].map(([slot, docs]) => ({ slot, docs, weight: idf * ((slot % TIERS) + 0.5) })),
    )
    .filter(({ slot }) => !kinds || kinds.includes(kindOfSlot(slot)))
    .sort((a, b) => b.weight - a.weight);
  function within(budget: number): number[] {
    const chosen: number[] = [];
    let read = 0;
    for (const { slot, docs } of slots) {
      if (read >= limit && read + docs > budget) break;
      read += docs;
      chosen.push(slot);
    }
    return chosen;
  }
  return {
    naming: within(maxPostings),
    scoring: within(maxPostings * depth),
    all: within(Number.POSITIVE_INFINITY),
  };
}

/** Ranks by BM25, with FTS5's constants, for a query whose terms are joined by OR. */
export async function shortlist(warehouse: Warehouse, ranking: Ranking): Promise<Shortlist> {
  const { project, collection, limit, where } = ranking;
  const asked = queryTerms(ranking.query)
    .slice(0, MAX_QUERY_TERMS)
    .map((text) => ({ text, hash: hashTerm(text, collection) }));
  if (asked.length === 0) return EMPTY;
  const hashes = asked.map(({ hash }) => hash);
  const counts = await countTerms(warehouse, project, COLLECTIONS[collection], hashes);
  const all = counts.get(COLLECTIONS[collection]);
  if (!all) return EMPTY;
  const terms = asked.flatMap(({ text, hash }) => {
    const term = counts.get(hash);
    if (!term) return [];
    const idf = Math.log((Math.max(0, all.docs - term.docs) + 0.5) / (term.docs + 0.5));
    return [{ ...term, text, hash, idf: Math.max(MIN_IDF, idf) }];
  });
  const slope = (K1 * B * all.docs) / Math.max(1, all.length);

  const among = (slots: string) =>
    `FROM postings WHERE project = {project:String} AND slot IN {${slots}:Array(UInt64)}`;
  const chosen = where?.sql ?? 'true';
  // A large list in `where` would take longer to hold against the primary key than the postings take to read.
  const score = (slots: readonly number[], naming = slots) =>
    warehouse.query<Hit>(
      `SELECT doc, round(sum(
         transform(intDiv(slot, ${SLOTS_PER_TERM}), {terms:Array(UInt64)}, {idfs:Array(Float64)}, 0.)
         * frequency * ${K1 + 1} / (frequency + ${K1 * (1 - B)} + length * {slope:Float64})), 12) AS score
       ${among('slots')}
         AND ${naming.length < slots.length ? `doc IN (SELECT doc ${among('naming')} AND ${chosen})` : chosen}
       GROUP BY doc ORDER BY score DESC, min(received_at), doc LIMIT {limit:UInt32}
       SETTINGS use_index_for_in_with_subqueries = 0`,
      {
        ...where?.params,
        project,
        slots,
        naming,
        limit,
        slope,
        terms: terms.map(({ hash }) => hash),
        idfs: terms.map(({ idf }) => idf),
      },
    );

  function scoreOf(hit: Hit, content: Content): number {
    if (content.text.length > MAX_RESCORED_LENGTH) return hit.score;
    const { counts, length } = termCountsOf(content);
    return terms.reduce((sum, { text, idf }) => {
      const frequency = counts.get(text) ?? 0;
      return sum + (idf * frequency * (K1 + 1)) / (frequency + K1 * (1 - B) + length * slope);
    }, 0);
  }

  const slots = plan(terms, ranking);
  if (slots.all.length === 0) return EMPTY;
  let hits = await score(slots.scoring, slots.naming);
  // The budget must never be why a filtered search comes up short.
  if (hits.length < limit && slots.naming.length < slots.all.length) hits = await score(slots.all);
  return { hits, scoreOf, highest: terms.reduce((sum, { idf }) => sum + idf * (K1 + 1), 0) };
}
