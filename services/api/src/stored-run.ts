import {
  type Assessment,
  type Event,
  type Micros,
  parseAssessment,
  parseEvent,
  type SessionRef,
} from '@trimtab/events';
import { type EventPayload, payloadToJson } from '@trimtab/history';
import type { Warehouse } from '@trimtab/warehouse';

const PAGE_EVENTS = 200;
const MAX_DEPTH = 32;
const MAX_CHILDREN = 10_000;
const MAX_ASSESSMENTS = 20_000;

interface Child {
  readonly session_id: string;
  readonly started: Micros | null;
}

export async function hasSession(
  warehouse: Warehouse,
  { project, session_id }: SessionRef,
): Promise<boolean> {
  const sql =
    'SELECT 1 FROM stored_events WHERE project = {project:String} AND session_id = {session_id:String} LIMIT 1';
  return (await warehouse.query(sql, { project, session_id })).length > 0;
}

async function* pagesOf(warehouse: Warehouse, { project, session_id }: SessionRef): AsyncGenerator<Event[]> {
  for (let after = 0; ; ) {
    const rows = await warehouse.query<EventPayload & { event_index: number }>(
      `SELECT event_index, text, params, fields FROM stored_events FINAL
       WHERE project = {project:String} AND session_id = {session_id:String} AND event_index > {after:UInt64}
       ORDER BY event_index LIMIT ${PAGE_EVENTS}`,
      { project, session_id, after },
    );
    yield rows.map((row) => parseEvent(payloadToJson(row), { eventId: () => '' }));
    if (rows.length < PAGE_EVENTS) return;
    after = rows.at(-1)?.event_index as number;
  }
}

function childrenOf(warehouse: Warehouse, { project, session_id }: SessionRef): Promise<Child[]> {
  return warehouse.query<Child>(
    `SELECT session_id, if(untimed, NULL, toUnixTimestamp64Micro(started_at)) AS started FROM stored_sessions FINAL
     WHERE project = {project:String} AND parent_session_id = {session_id:String}
     ORDER BY started_at, session_id LIMIT ${MAX_CHILDREN}`,
    { project, session_id },
  );
}

/** A session's events in log order, with each child session's set in at the point where it was started. */
export async function* readRun(
  warehouse: Warehouse,
  session: SessionRef,
  line: readonly string[] = [],
): AsyncGenerator<Event[]> {
  const lineage = [...line, session.session_id];
  const found = lineage.length > MAX_DEPTH ? [] : await childrenOf(warehouse, session);
  const waiting = new Set(found.filter(({ session_id }) => !lineage.includes(session_id)));

  async function* readChildren(children: readonly Child[]): AsyncGenerator<Event[]> {
    for (const child of children) {
      waiting.delete(child);
      const ref = { project: session.project, session_id: child.session_id };
      // A child may have learnt of its parent only with its last event.
      for await (const events of readRun(warehouse, ref, lineage))
        yield events.map((event) => ({ parent_session_id: session.session_id, ...event }));
    }
  }

  let previous: Event | undefined;
  for await (const page of pagesOf(warehouse, session)) {
    let batch: Event[] = [];
    for (const event of page) {
      const spawned = previous?.type === 'child_spawned' ? previous.child_session_id : undefined;
      const time = previous && event.type !== 'child_spawned' ? (event.timestamp ?? 0) : 0;
      const due = [...waiting].filter(
        ({ session_id, started }) => session_id === spawned || (started ?? time) < time,
      );
      if (due.length > 0) {
        yield batch;
        batch = [];
        yield* readChildren(due);
      }
      batch.push(event);
      previous = event;
    }
    yield batch;
  }
  yield* readChildren([...waiting]);
}

export async function readAssessments(
  warehouse: Warehouse,
  project: string,
  sessions: readonly string[],
): Promise<Assessment[]> {
  const rows = await warehouse.query<{ fields: string }>(
    `SELECT fields FROM stored_assessments FINAL
     WHERE project = {project:String} AND session_id IN {sessions:Array(String)}
     ORDER BY call_index, log_offset LIMIT ${MAX_ASSESSMENTS}`,
    { project, sessions },
  );
  return rows.map(({ fields }) => parseAssessment(JSON.parse(fields)));
}
