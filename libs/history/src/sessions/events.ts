import { createHash } from 'node:crypto';
import type { EventType, SessionRef } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { type EventPayload, payloadToJson } from '../rows/payload.ts';

/** A page ends early, after the event that takes it past this. */
const MAX_PAGE_BYTES = 32 * 1024 * 1024;

export const OF_SESSION = 'project = {project:String} AND session_id = {session_id:String}';

/** An event in its JSON form, with what `annotate`, `digest` and `max_text` add. */
export type StoredEvent = {
  readonly type: EventType;
  readonly session_id: string;
  readonly event_id: string;
  attributes?: object;
  event_index?: number;
  call_index?: number;
  cost_usd?: number;
  cut?: boolean;
  params_digest?: string;
  output_digest?: string;
};

export interface EventForm {
  readonly annotate: boolean;
  readonly digest?: boolean;
  readonly max_text?: number;
}

interface Row extends EventPayload {
  readonly event_index: number;
  readonly call_index: number;
  readonly cost_usd: number | null;
  readonly text_cut?: number;
  readonly params_cut?: number;
  readonly whole_params?: string | null;
  readonly text_digest?: string;
}

const DIGESTED = "e.params AS whole_params, lower(hex(sipHash128(ifNull(e.text, '')))) AS text_digest";

/** The order of an object's keys means nothing in JSON, and models vary it. */
function digestOfJson(json: string): string {
  const sorted = JSON.stringify(JSON.parse(json), (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  return createHash('sha256').update(sorted).digest('hex').slice(0, 32);
}

function columnsOf({ digest, max_text }: EventForm): string {
  const derived = `event_index, call_index, cost_usd, fields${digest ? `, ${DIGESTED}` : ''}`;
  if (max_text === undefined) return `${derived}, text, params`;
  // Taking bytes first saves counting the characters of a long text.
  const cut = (column: string) => {
    const head = `substring(e.${column}, 1, 4 * {max_text:UInt32} + 4)`;
    return `leftUTF8(${head}, {max_text:UInt32}) AS ${column}, lengthUTF8(${head}) > {max_text:UInt32} AS ${column}_cut`;
  };
  return `${derived}, ${cut('text')}, ${cut('params')}`;
}

function eventOf(row: Row, { annotate, max_text }: EventForm): StoredEvent {
  // What is left of cut params is no longer JSON, so it comes as a string.
  const event = payloadToJson(
    row.params_cut ? { ...row, params: JSON.stringify(row.params) } : row,
  ) as StoredEvent;
  if (row.text_cut || row.params_cut) event.cut = true;
  if (max_text !== undefined && event.attributes && JSON.stringify(event.attributes).length > max_text) {
    event.attributes = undefined;
    event.cut = true;
  }
  if (row.whole_params) event.params_digest = digestOfJson(row.whole_params);
  if (row.text_digest && event.type === 'tool_invoked') event.output_digest = row.text_digest;
  if (!annotate) return event;
  event.event_index = row.event_index;
  event.call_index = row.call_index;
  if (row.cost_usd !== null) event.cost_usd ??= row.cost_usd;
  return event;
}

/** Undefined for a session that is not known. */
export async function countEvents(warehouse: Warehouse, session: SessionRef): Promise<number | undefined> {
  const [row] = await warehouse.query<{ count: number }>(
    `SELECT max(event_count) AS count FROM stored_sessions WHERE ${OF_SESSION}`,
    { ...session },
  );
  return row?.count || undefined;
}

/** The events after the session's `after`th, and the index of the last of them. */
export async function listEvents(
  warehouse: Warehouse,
  session: SessionRef,
  { after, limit, ...form }: EventForm & { after: number; limit: number },
): Promise<{ items: StoredEvent[]; last: number | undefined }> {
  const params = { ...session, after, limit, max_text: form.max_text };
  const textBytes =
    form.max_text === undefined || form.digest ? 'text_bytes' : 'least(text_bytes, 2 * {max_text:UInt32})';
  const [end] = await warehouse.query<{ last: number }>(
    `SELECT max(event_index) AS last FROM (
       SELECT event_index, sum(bytes) OVER (ORDER BY event_index) - bytes AS bytes_before FROM (
         SELECT event_index, fields_bytes + ${textBytes} AS bytes FROM stored_events FINAL
         WHERE ${OF_SESSION} AND event_index > {after:UInt64} ORDER BY event_index LIMIT {limit:UInt32}))
     WHERE bytes_before < ${MAX_PAGE_BYTES}`,
    params,
  );
  if (!end?.last) return { items: [], last: undefined };
  const rows = await warehouse.query<Row>(
    `SELECT ${columnsOf(form)} FROM stored_events AS e
     WHERE ${OF_SESSION} AND event_index > {after:UInt64} AND event_index <= {last:UInt64}
     ORDER BY event_index, event_id LIMIT 1 BY event_index, event_id`,
    { ...params, last: end.last },
  );
  return { items: rows.map((row) => eventOf(row, form)), last: end.last };
}

/** For each of these calls, the indexes of its event and of the last event before the next call. */
export function findCallSpans(warehouse: Warehouse, session: SessionRef, calls: readonly number[]) {
  return warehouse.query<{ call_index: number; first: number; last: number }>(
    `SELECT call_index, min(event_index) AS first, max(event_index) AS last FROM stored_events
     WHERE ${OF_SESSION} AND call_index IN {calls:Array(UInt64)} GROUP BY call_index`,
    { ...session, calls },
  );
}

export async function findEvent(
  warehouse: Warehouse,
  session: SessionRef,
  eventId: string,
  form: EventForm,
): Promise<StoredEvent | undefined> {
  const [row] = await warehouse.query<Row>(
    `SELECT ${columnsOf(form)} FROM stored_events AS e WHERE ${OF_SESSION} AND event_id = {eventId:String} LIMIT 1`,
    { ...session, eventId },
  );
  return row && eventOf(row, form);
}
