import type { Micros, SessionRef } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { COLLECTIONS, type Collection, hashTerm, PROGRESS_SLOT, SLOTS_PER_TERM, slotOf } from './slots.ts';
import { termsOf, toolTerm } from './terms.ts';

// A doc's postings go into one insert with a mark of progress, and writers look for the mark first. Two that
// race may still write it twice, which until a merge only helps it onto a shortlist.

const MAX_FREQUENCY = 65_535;

interface Source extends SessionRef {
  readonly received_at: Micros;
  readonly doc: number;
}

/** A row of new_postings. */
export interface DocPostings extends Source {
  readonly length: number;
  readonly slots: readonly number[];
  readonly frequencies: readonly number[];
}

export interface Content {
  readonly collection: Collection;
  readonly kind: number;
  readonly text: string;
  readonly tool?: string | null;
}

/** How often a doc has each term, and its length in words. */
export function termCountsOf({ text, tool }: Content): { counts: Map<string, number>; length: number } {
  const { words, pairs } = termsOf(text);
  const counts = new Map<string, number>(tool ? [[toolTerm(tool), 1]] : []);
  for (const terms of [words, pairs]) for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return { counts, length: words.length };
}

export function postingsOf(source: Source, content: Content): DocPostings {
  const { collection, kind } = content;
  const { counts, length } = termCountsOf(content);
  const slots = [COLLECTIONS[collection] * SLOTS_PER_TERM];
  const frequencies = [1];
  for (const [term, count] of counts) {
    slots.push(slotOf(hashTerm(term, collection), kind, count, length));
    frequencies.push(Math.min(count, MAX_FREQUENCY));
  }
  return { ...source, length, slots, frequencies };
}

export function progressMark(source: Source, count: number): DocPostings {
  return { ...source, length: count, slots: [PROGRESS_SLOT], frequencies: [1] };
}

/** Gives a function that tells the count in a source's latest mark, or 0. */
export async function readProgress(
  warehouse: Warehouse,
  sources: readonly Pick<Source, 'project' | 'doc'>[],
): Promise<(source: Pick<Source, 'project' | 'doc'>) => number> {
  if (sources.length === 0) return () => 0;
  const rows = await warehouse.query<{ project: string; doc: number; count: number }>(
    `SELECT project, doc, max(length) AS count FROM postings
     WHERE project IN {projects:Array(String)} AND slot = ${PROGRESS_SLOT} AND doc IN {docs:Array(UInt64)}
     GROUP BY project, doc`,
    { projects: [...new Set(sources.map(({ project }) => project))], docs: sources.map(({ doc }) => doc) },
  );
  const counts = new Map(rows.map(({ project, doc, count }) => [`${doc} ${project}`, count]));
  return ({ project, doc }) => counts.get(`${doc} ${project}`) ?? 0;
}
