import { type SessionRef, TURN_KINDS, type TurnKind } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { TurnRecord } from './examples.ts';
import { turnContent } from './keywords/contents.ts';
import { type Ranking, shortlist } from './keywords/rank.ts';
import { docOf } from './keywords/slots.ts';

/** How many more turns are shortlisted than were asked for. */
const SPARE = 20;
/** A phrase of common words is told from its rivals only by light postings. */
const DEPTH = 10;

export interface TurnQuery extends Pick<Ranking, 'project' | 'query' | 'limit' | 'maxPostings'> {
  readonly session_id?: string | undefined;
  readonly kinds?: readonly TurnKind[] | undefined;
}

export interface TurnHit {
  readonly score: number;
  /** The event that the turn is part of. Null once retention has dropped it. */
  readonly event_id: string | null;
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

/** The index keeps no event ids, but a turn's id is a hash of its event's. */
async function findEventIds(warehouse: Warehouse, project: string, turns: readonly TurnRecord[]) {
  if (turns.length === 0) return new Map<number, string>();
  const rows = await warehouse.query<{ id: number; event_id: string }>(
    `SELECT bitShiftRight(sipHash64(project, session_id, event_id, half), 11) AS id, event_id
     FROM stored_events ARRAY JOIN [0, 1] AS half
     PREWHERE project = {project:String} AND session_id IN {sessions:Array(String)} AND turn_idx IN {places:Array(UInt64)}
     WHERE id IN {ids:Array(UInt64)}`,
    {
      project,
      sessions: turns.map(({ session_id }) => session_id),
      // A tool's result is the second turn of its event.
      places: turns.flatMap(({ turn_idx }) => [turn_idx, Math.max(0, turn_idx - 1)]),
      ids: turns.map(({ id }) => id),
    },
  );
  return new Map(rows.map(({ id, event_id }) => [id, event_id]));
}

export async function searchTurns(
  warehouse: Warehouse,
  { session_id, kinds, ...query }: TurnQuery,
): Promise<TurnHit[]> {
  const { hits, scoreOf } = await shortlist(warehouse, {
    ...query,
    limit: query.limit + SPARE,
    collection: 'turns',
    depth: DEPTH,
    kinds: kinds?.length ? kinds.map((kind) => TURN_KINDS.indexOf(kind)) : undefined,
    ...(session_id !== undefined && {
      where: { sql: `${inSession(session_id)} AND session_id = {session_id:String}`, params: { session_id } },
      maxPostings: Number.POSITIVE_INFINITY,
    }),
  });
  const records = await fetchTurns(
    warehouse,
    query.project,
    hits.map(({ doc }) => doc),
  );
  // Agents repeat themselves, so scores often tie. The oldest then comes first.
  const age = ({ record }: { record: TurnRecord }) => `${record.created_at} ${record.session_id}`;
  const best = hits
    .flatMap((hit) => {
      const record = records.get(hit.doc);
      return record ? [{ score: scoreOf(hit, turnContent(record)), record }] : [];
    })
    .sort(
      (a, b) =>
        b.score - a.score ||
        Number(age(a) > age(b)) - Number(age(a) < age(b)) ||
        a.record.turn_idx - b.record.turn_idx,
    )
    .slice(0, query.limit);
  const eventIds = await findEventIds(
    warehouse,
    query.project,
    best.map(({ record }) => record),
  );
  return best.map((hit) => ({ ...hit, event_id: eventIds.get(hit.record.id) ?? null }));
}

/** A session's turns from one `turn_idx` to another, both included. */
export async function readTurnRange(
  warehouse: Warehouse,
  { project, session_id }: SessionRef,
  first: number,
  last: number,
): Promise<TurnRecord[]> {
  const docs = Array.from({ length: last - first + 1 }, (_, at) => docOf(session_id) + first + at);
  const turns = await fetchTurns(warehouse, project, docs);
  return docs.flatMap((doc) => turns.get(doc) ?? []).filter((turn) => turn.session_id === session_id);
}
