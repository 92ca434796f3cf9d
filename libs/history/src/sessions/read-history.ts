import type { Micros } from '@trimtab/events';
import type { Params, Warehouse } from '@trimtab/warehouse';
import { type EventPayload, payloadToJson } from '../rows/payload.ts';
import { findSummaries } from './summaries.ts';

// Sessions are read in the order of the tables' key, so that each block on disk is read about once.

const BATCH_SESSIONS = 1000;
const PAGE_ROWS = 5000;
/** A page of events ends early, after the event that takes it past this. */
const PAGE_BYTES = 4 * 1024 * 1024;

export interface HistoryFilters {
  readonly agent_id?: string;
  /** Only sessions that started at or after this time. */
  readonly since?: Micros;
}

interface Row {
  readonly session_id: string;
  /** Orders the rows of one session. */
  readonly position: number;
}

/** `params` holds what `restOfBatch` needs. Rows with one position are never split between pages. */
type ReadPage<T> = (warehouse: Warehouse, params: Params) => Promise<(T & Row)[]>;

const restOfBatch = (position: string) => `project = {project:String} AND session_id IN {ids:Array(String)}
  AND (session_id > {after_id:String} OR (session_id = {after_id:String} AND ${position} > {after:Int64}))`;

const readEvents: ReadPage<EventPayload> = async (warehouse, params) => {
  const [last] = await warehouse.query<Row>(
    `SELECT session_id, event_index AS position FROM (
       SELECT session_id, event_index, sum(bytes) OVER (ORDER BY session_id, event_index ROWS UNBOUNDED PRECEDING) - bytes AS bytes_before
       FROM (
         SELECT session_id, event_index, fields_bytes + text_bytes AS bytes FROM stored_events
         WHERE ${restOfBatch('event_index')} ORDER BY project, session_id, event_index LIMIT ${PAGE_ROWS}))
     WHERE bytes_before < ${PAGE_BYTES} ORDER BY session_id DESC, event_index DESC LIMIT 1`,
    params,
  );
  if (!last) return [];
  return warehouse.query(
    `SELECT session_id, event_index AS position, text, params, fields FROM stored_events
     WHERE ${restOfBatch('event_index')}
       AND (session_id < {last_id:String} OR (session_id = {last_id:String} AND event_index <= {last:Int64}))
     ORDER BY session_id, event_index, event_id LIMIT 1 BY session_id, event_index, event_id`,
    { ...params, last_id: last.session_id, last: last.position },
  );
};

// The table is not in log order, so the inner query keeps the sort to the sessions that this page can reach.
const readAssessments: ReadPage<{ fields: string }> = (warehouse, params) =>
  warehouse.query(
    `SELECT session_id, log_offset AS position, fields FROM stored_assessments FINAL
     WHERE ${restOfBatch('log_offset')} AND session_id IN (
       SELECT session_id FROM stored_assessments FINAL
       WHERE ${restOfBatch('log_offset')} ORDER BY project, session_id LIMIT ${PAGE_ROWS})
     ORDER BY session_id, log_offset LIMIT ${PAGE_ROWS} WITH TIES`,
    params,
  );

/** Gives a function that takes one session's rows, a page at most at a time. Call it for each id, in order. */
function rowsBySession<T>(warehouse: Warehouse, project: string, ids: string[], readPage: ReadPage<T>) {
  let page: (T & Row)[] | undefined;
  let at = 0;
  return async function* (id: string): AsyncGenerator<T[]> {
    while (page?.length !== 0) {
      if (!page || at === page.length) {
        const last = page?.at(-1);
        const params = { project, ids, after_id: last?.session_id ?? '', after: last?.position ?? -1 };
        page = await readPage(warehouse, params);
        at = 0;
      }
      const from = at;
      while (page[at]?.session_id === id) at++;
      if (at === from) return;
      yield page.slice(from, at);
    }
  };
}

/** Reads to the end, so that the next session's rows come next. */
async function* first<T>(count: number, pages: AsyncGenerator<T[]>): AsyncGenerator<T[]> {
  let left = count;
  for await (const rows of pages) {
    if (left > 0) yield rows.slice(0, left);
    left -= rows.length;
  }
}

function matching({ agent_id, since }: HistoryFilters): string {
  const conditions = ['project = {project:String}'];
  if (agent_id !== undefined) conditions.push('agent_id = {agent_id:String}');
  if (since !== undefined) conditions.push('started_at >= fromUnixTimestamp64Micro({since:Int64})');
  return conditions.join(' AND ');
}

/**
 * A project's history as lists of lines: `totals` first, then for each session, by id, a `session` line, an `event`
 * line for each event in log order, and an `assessment` line for each assessment. It holds one page of each at a time.
 */
export async function* readHistory(
  warehouse: Warehouse,
  project: string,
  filters: HistoryFilters,
): AsyncGenerator<object[]> {
  const sessions = `stored_sessions FINAL WHERE ${matching(filters)}`;
  const [totals] = await warehouse.query(
    `SELECT count() AS sessions, sum(event_count) AS events FROM ${sessions}`,
    { ...filters, project },
  );
  yield [{ totals }];
  for (let after: string | undefined = ''; after !== undefined; ) {
    const batch: { session_id: string }[] = await warehouse.query(
      `SELECT session_id FROM ${sessions} AND session_id > {after:String} ORDER BY project, session_id LIMIT ${BATCH_SESSIONS}`,
      { ...filters, project, after },
    );
    const ids = batch.map(({ session_id }) => session_id);
    if (ids.length > 0) yield* readBatch(warehouse, project, ids);
    after = ids[BATCH_SESSIONS - 1];
  }
}

async function* readBatch(warehouse: Warehouse, project: string, ids: string[]): AsyncGenerator<object[]> {
  const summaries = await findSummaries(warehouse, project, ids);
  const summaryById = new Map(summaries.map((summary) => [summary.session_id, summary]));
  const eventsOf = rowsBySession(warehouse, project, ids, readEvents);
  const assessmentsOf = rowsBySession(warehouse, project, ids, readAssessments);
  for (const session_id of ids) {
    // It is missing when the session has just been erased.
    const summary = summaryById.get(session_id);
    const { agent_id, started_at, status, verdict, event_count = 0, assessment_count = 0 } = summary ?? {};
    if (summary) yield [{ session: { session_id, agent_id, started_at, status, verdict } }];
    // Both stop where the session stood when it was summed up, since it may still be running.
    for await (const rows of first(event_count, eventsOf(session_id)))
      yield rows.map((row) => ({ event: payloadToJson(row) }));
    for await (const rows of first(assessment_count, assessmentsOf(session_id)))
      yield rows.map((row) => ({ assessment: JSON.parse(row.fields) }));
  }
}
