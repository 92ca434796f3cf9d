import { TURN_KINDS, type TurnKind, type TurnRecord } from '@trimtab/events/examples';
import type { Warehouse } from '../warehouse.ts';
import { type Ranking, rank } from './keywords/rank.ts';
import { docOf } from './keywords/slots.ts';

/** Agents repeat themselves, so scores often tie. This many more hits are looked at to put the oldest first. */
const MAX_TIES = 20;

export interface TurnQuery extends Pick<Ranking, 'project' | 'query' | 'limit' | 'maxPostings'> {
  readonly session_id?: string | undefined;
  readonly kinds?: readonly TurnKind[] | undefined;
}

export interface TurnHit {
  readonly score: number;
  readonly record: TurnRecord;
}

/** A condition that holds for the docs of one session's turns, and that the primary key can answer. */
function inSession(session_id: string): string {
  const first = docOf(session_id);
  return `doc BETWEEN ${first} AND ${first + 2 ** 32}`;
}

export async function fetchTurns(
  warehouse: Warehouse,
  project: string,
  docs: readonly number[],
): Promise<Map<number, TurnRecord>> {
  if (docs.length === 0) return new Map();
  const rows = await warehouse.query<{ doc: number; record: string }>(
    'SELECT doc, record FROM indexed_turns WHERE project = {project:String} AND doc IN {docs:Array(UInt64)}',
    { project, docs },
  );
  return new Map(rows.map(({ doc, record }) => [doc, JSON.parse(record)]));
}

export async function searchTurns(
  warehouse: Warehouse,
  { session_id, kinds, ...query }: TurnQuery,
): Promise<TurnHit[]> {
  const ranked = await rank(warehouse, {
    ...query,
    limit: query.limit + MAX_TIES,
    collection: 'turns',
    kinds: kinds?.length ? kinds.map((kind) => TURN_KINDS.indexOf(kind)) : undefined,
    ...(session_id !== undefined && {
      where: { sql: `${inSession(session_id)} AND session_id = {session_id:String}`, params: { session_id } },
      maxPostings: Number.POSITIVE_INFINITY,
    }),
  });
  const hits = ranked.filter(({ score }) => score >= (ranked[query.limit - 1]?.score ?? 0));
  const records = await fetchTurns(
    warehouse,
    query.project,
    hits.map(({ doc }) => doc),
  );
  const age = ({ record }: TurnHit) => `${record.created_at} ${record.session_id}`;
  return hits
    .flatMap(({ doc, score }) => {
      const record = records.get(doc);
      return record ? [{ score, record }] : [];
    })
    .sort((a, b) => b.score - a.score || Number(age(a) > age(b)) - Number(age(a) < age(b)))
    .slice(0, query.limit);
}
