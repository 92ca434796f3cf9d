import { type Event, type Micros, parseStoredEvent, type SessionRef } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { type EventPayload, payloadToJson } from '../rows/payload.ts';
import { OF_SESSION } from './events.ts';

const PAGE_EVENTS = 200;
const MAX_DEPTH = 32;
const MAX_CHILDREN = 10_000;

interface Child {
  readonly session_id: string;
  readonly started: Micros | null;
}

export async function hasSession(warehouse: Warehouse, session: SessionRef): Promise<boolean> {
  const rows = await warehouse.query(`SELECT 1 FROM stored_events WHERE ${OF_SESSION} LIMIT 1`, {
    ...session,
  });
  return rows.length > 0;
}

/** A session's own events in log order, in pages. */
export async function* readSession(warehouse: Warehouse, session: SessionRef): AsyncGenerator<Event[]> {
  for (let after = 0; ; ) {
    // Events of a split session can share an index, and a page must not end between them.
    const rows = await warehouse.query<EventPayload & { event_index: number }>(
      `SELECT event_index, text, params, fields FROM stored_events FINAL
       WHERE ${OF_SESSION} AND event_index > {after:UInt64} ORDER BY event_index LIMIT ${PAGE_EVENTS} WITH TIES`,
      { ...session, after },
    );
    yield rows.map((row) => parseStoredEvent(payloadToJson(row)));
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
  const children = found.filter(({ session_id }) => !lineage.includes(session_id));
  const waiting = new Map(children.map((child, order) => [child.session_id, { ...child, order }]));
  const latestFirst = [...waiting.values()].filter(({ started }) => started !== null).reverse();

  /** The child that has just been spawned, and those that started before this time. */
  function takeDue(spawned: string | undefined, time: Micros): Child[] {
    const ids = new Set([spawned ?? '']);
    while ((latestFirst.at(-1)?.started ?? time) < time) ids.add(latestFirst.pop()?.session_id ?? '');
    return [...ids].flatMap((id) => waiting.get(id) ?? []).sort((a, b) => a.order - b.order);
  }

  async function* readChildren(children: readonly Child[]): AsyncGenerator<Event[]> {
    for (const child of children) {
      waiting.delete(child.session_id);
      const ref = { project: session.project, session_id: child.session_id };
      // A child may have learnt of its parent only with its last event.
      for await (const events of readRun(warehouse, ref, lineage))
        yield events.map((event) => ({ parent_session_id: session.session_id, ...event }));
    }
  }

  let previous: Event | undefined;
  for await (const page of readSession(warehouse, session)) {
    let batch: Event[] = [];
    for (const event of page) {
      const spawned = previous?.type === 'child_spawned' ? previous.child_session_id : undefined;
      const time = previous && event.type !== 'child_spawned' ? (event.timestamp ?? 0) : 0;
      const due = takeDue(spawned, time);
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
  yield* readChildren([...waiting.values()]);
}
