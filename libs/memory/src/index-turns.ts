import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Micros, type SessionRef, sessionKey } from '@trimtab/events';
import { forEachWithinTimeLimit } from '@trimtab/log';
import type { Warehouse } from '@trimtab/warehouse';
import type { TurnRecord } from './examples.ts';
import { turnContent } from './keywords/contents.ts';
import { type DocPostings, postingsOf, progressMark, readProgress } from './keywords/postings.ts';
import { docOf } from './keywords/slots.ts';

const EVENTS_PER_READ = 4096;
/** This much text gives fewer postings than ClickHouse writes as one part, so an insert is all or nothing. */
const BYTES_PER_INSERT = 1_500_000;

/** Starting the timer costs about what indexing a shorter turn does. */
const TIMED_FROM_LENGTH = 4096;

interface IndexOptions {
  readonly signal?: AbortSignal;
  /** Told of a turn that is left out because its terms could not be found in time. */
  onHung?(turn: Turn): void;
  /** Sees each new turn before it counts as indexed, so after a crash it sees it again. */
  onTurns?(turns: readonly Turn[]): Promise<void>;
}

export interface StoredSession extends SessionRef {
  readonly event_count: number;
  readonly received_at: Micros;
}

export interface Turn extends TurnRecord, SessionRef {
  readonly received_at: Micros;
  readonly event_index: number;
  readonly call_index: number;
  readonly success: boolean;
}

interface EventKey {
  readonly session: StoredSession;
  readonly event_index: number;
}

const HAS_KEY = '(project, session_id, event_index) IN {keys:Array(Tuple(String, String, UInt64))}';
const keysParam = (keys: readonly EventKey[]) =>
  keys.map(({ session, event_index }) => [session.project, session.session_id, event_index]);

/** The `turns` view cannot be asked for a range of events, so this repeats it. A test holds the two equal. */
function readTurns(warehouse: Warehouse, keys: readonly EventKey[]): Promise<Turn[]> {
  return warehouse.query<Turn>(
    `SELECT project, toUnixTimestamp64Micro(e.received_at) AS received_at, event_index, call_index, success,
       bitShiftRight(sipHash64(e.project, e.session_id, e.event_id, half), 11) AS id, session_id,
       nullIf(e.parent_session_id, '') AS parent_session_id, e.turn_idx + half AS turn_idx,
       multiIf(kind = 'prompt', 'user', kind = 'tool_result', 'tool', 'assistant') AS role,
       if(half = 1, 'tool_result', toString(turn_kind)) AS kind,
       if(type = 'tool_invoked', toString(name), NULL) AS tool_name,
       ifNull(if(kind = 'tool_call', params, text), '') AS content, timestamp AS created_at
     FROM stored_events AS e FINAL
     ARRAY JOIN if(turn_kind = 'tool_call', [0, 1], [0]) AS half
     WHERE ${HAS_KEY} AND turn_kind != ''`,
    { keys: keysParam(keys) },
  );
}

async function splitBySize(warehouse: Warehouse, keys: readonly EventKey[]): Promise<EventKey[][]> {
  const rows = await warehouse.query<SessionRef & { event_index: number; bytes: number }>(
    `SELECT project, session_id, event_index, ifNull(length(text), 0) + ifNull(length(params), 0) AS bytes
     FROM stored_events WHERE ${HAS_KEY} AND turn_kind != ''`,
    { keys: keysParam(keys) },
  );
  const sizes = new Map(rows.map((row) => [`${row.event_index} ${sessionKey(row)}`, row.bytes]));
  const groups: EventKey[][] = [];
  let bytes = Number.POSITIVE_INFINITY;
  for (const key of keys) {
    if (bytes >= BYTES_PER_INSERT) {
      groups.push([]);
      bytes = 0;
    }
    groups.at(-1)?.push(key);
    bytes += sizes.get(`${key.event_index} ${sessionKey(key.session)}`) ?? 0;
  }
  return groups;
}

/** Adds turns to the index, together with marks of progress. */
export async function insertTurns(
  warehouse: Warehouse,
  turns: readonly Turn[],
  marks: readonly DocPostings[] = [],
  { onHung }: IndexOptions = {},
): Promise<void> {
  const firstDocs = new Map<string, number>();
  const rows = [];
  const postings = [...marks];
  for (const turn of turns) {
    const { project, received_at, event_index, call_index, success, ...record } = turn;
    const { session_id } = record;
    const firstDoc = firstDocs.get(session_id) ?? docOf(session_id);
    firstDocs.set(session_id, firstDoc);
    const source = { project, session_id, received_at, doc: firstDoc + record.turn_idx };
    rows.push({ ...source, record: JSON.stringify(record) });
    const at = postings.length;
    const addPostings = () => {
      postings[at] = postingsOf(source, turnContent(record));
    };
    if (record.content.length < TIMED_FROM_LENGTH) addPostings();
    else for (const hung of await forEachWithinTimeLimit([turn], addPostings)) onHung?.(hung);
    await nextTurn();
  }
  await warehouse.insert('indexed_turns', rows);
  await warehouse.insert('new_postings', postings);
}

async function indexEvents(
  warehouse: Warehouse,
  keys: readonly EventKey[],
  options: IndexOptions,
): Promise<number> {
  let count = 0;
  for (const group of keys.length > 0 ? await splitBySize(warehouse, keys) : []) {
    const reached = new Map(group.map(({ session, event_index }) => [session, event_index]));
    const marks = [...reached].map(([{ project, session_id, received_at }, event_index]) =>
      progressMark({ project, session_id, received_at, doc: docOf(session_id) }, event_index),
    );
    const turns = await readTurns(warehouse, group);
    await options.onTurns?.(turns);
    await insertTurns(warehouse, turns, marks, options);
    count += turns.length;
  }
  return count;
}

/** Indexes the turns of these sessions that are stored and not yet indexed, and gives their number. */
export async function indexTurns(
  warehouse: Warehouse,
  sessions: readonly StoredSession[],
  options: IndexOptions = {},
): Promise<number> {
  const sourceOf = ({ project, session_id }: SessionRef) => ({ project, doc: docOf(session_id) });
  const progress = await readProgress(warehouse, sessions.map(sourceOf));
  const keys: EventKey[] = [];
  let count = 0;
  for (const session of sessions) {
    for (
      let event_index = progress(sourceOf(session)) + 1;
      event_index <= session.event_count;
      event_index++
    ) {
      keys.push({ session, event_index });
      if (keys.length < EVENTS_PER_READ) continue;
      count += await indexEvents(warehouse, keys.splice(0), options);
      options.signal?.throwIfAborted();
    }
  }
  return count + (await indexEvents(warehouse, keys, options));
}
