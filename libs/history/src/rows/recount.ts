import { type Event, type Micros, type SessionRef, sessionKey } from '@trimtab/events';
import { IS_LISTED, sessionsParam, type Warehouse } from '@trimtab/warehouse';
import { COUNTED_IDS, type StoredId } from './look-ups.ts';
import { addEvent, NO_COUNTS, type SessionRow, TASK_LENGTH } from './session-row.ts';
import { deleteEvents } from './write.ts';

const INDEXES_PER_READ = 10_000;

interface CountedEvent extends StoredId {
  readonly turn_kind: string;
  readonly cost_usd: number | null;
  readonly received: Micros;
  readonly time: Micros | null;
  readonly called_model: string;
  readonly head: string;
  readonly fields: string;
}

const FIGURES = `project, session_id, event_index, event_id, type, turn_kind, success, prompt_tokens,
  completion_tokens, cached_tokens, cost_usd`;
const IN_RANGE = `${IS_LISTED} AND event_index > {after:UInt64} AND event_index <= {after:UInt64} + ${INDEXES_PER_READ}`;

/** Of an event that retention has dropped, only the figures come. */
function readCounted(warehouse: Warehouse, session: SessionRef, after: number) {
  return warehouse.query<CountedEvent>(
    `SELECT * FROM (
       SELECT ${FIGURES}, toUnixTimestamp64Micro(received_at) AS received,
         if(untimed, NULL, toUnixTimestamp64Micro(timestamp)) AS time, agent_id, parent_session_id,
         if(type = 'llm_called', name, '') AS called_model,
         if(type IN ('session_started', 'message'), leftUTF8(ifNull(text, ''), ${TASK_LENGTH}), '') AS head,
         if(type IN ('session_started', 'message', 'session_ended', 'labels_updated', 'verdict_given'), e.fields, '{}') AS fields
       FROM stored_events AS e WHERE ${IN_RANGE}
       UNION ALL SELECT ${FIGURES}, 0, NULL, '', '', '', '', '{}' FROM counted_events WHERE ${IN_RANGE})
     ORDER BY event_index, event_id, received DESC LIMIT 1 BY event_index, event_id`,
    { sessions: sessionsParam([session]), after },
    { urgent: true },
  );
}

async function recount(warehouse: Warehouse, known: SessionRow, lastIndex: number): Promise<SessionRow> {
  const session = { ...known, ...NO_COUNTS };
  const ids = new Set<string>();
  const repeats: StoredId[] = [];
  for (let after = 0; after < lastIndex; after += INDEXES_PER_READ) {
    for (const row of await readCounted(warehouse, known, after)) {
      if (ids.has(row.event_id)) {
        repeats.push(row);
        continue;
      }
      ids.add(row.event_id);
      const { head, fields, time, received } = row;
      // An event that has expired leaves what it said as the session has it.
      const kept = { status: session.status, outcome: session.verdict, model: row.called_model || undefined };
      const event = { ...kept, ...JSON.parse(fields), ...row, task: head, content: head };
      const cost = row.cost_usd ?? undefined;
      addEvent(
        session,
        { ...event, timestamp: time ?? undefined } as unknown as Event,
        received || known.received_at,
        cost,
      );
      if (row.turn_kind) session.turn_count += row.turn_kind === 'tool_call' ? 2 : 1;
    }
  }
  await deleteEvents(warehouse, repeats);
  return session;
}

/**
 * Checks these rows against the stored events, which another sink may have added to meanwhile. Gives new rows for
 * those that fall short, and removes the later copy of an event that both sinks stored.
 */
export async function recountSessions(
  warehouse: Warehouse,
  sessions: readonly SessionRow[],
): Promise<SessionRow[]> {
  if (sessions.length === 0) return [];
  const counts = await warehouse.query<SessionRef & { rows: number; last: number }>(
    `SELECT project, session_id, uniqExact(event_index, event_id) AS rows, max(event_index) AS last
     FROM ${COUNTED_IDS} GROUP BY project, session_id`,
    { sessions: sessionsParam(sessions) },
    { urgent: true },
  );
  const countOf = new Map(counts.map((count) => [sessionKey(count), count]));
  const recounted: SessionRow[] = [];
  for (const session of sessions) {
    const stored = countOf.get(sessionKey(session));
    if (stored && stored.rows > session.event_count)
      recounted.push(await recount(warehouse, session, stored.last));
  }
  return recounted;
}
