import { type EventType, type Micros, type SessionRef, type Severity, sessionKey } from '@trimtab/events';
import { IS_LISTED, sessionsParam, type Warehouse } from '@trimtab/warehouse';
import type { SessionTotals } from './session-totals.ts';

/** Of a longer session, this many events are kept from the start and as many from the end. */
export const EVENTS_PER_END = 500;
export const MAX_TEXT_LENGTH = 8000;
const MAX_LABEL_LENGTH = 100;

export interface RunEvent extends SessionRef {
  readonly event_index: number;
  readonly event_id: string;
  readonly type: EventType;
  readonly timestamp: Micros | null;
  readonly iteration: number | null;
  readonly turn_kind: string;
  /** The tool or the model. */
  readonly name: string;
  readonly success: boolean;
  readonly request_id: string;
  readonly prompt_tokens: number;
  readonly completion_tokens: number;
  readonly role: string;
  readonly stop_reason: string;
  readonly sub_call: boolean;
  readonly text: string;
  readonly params: string;
  /** Whether the text or the params were longer. */
  readonly is_cut: boolean;
}

/** One observer's alarms in a session. */
export interface Alarms extends SessionRef {
  readonly observer_name: string;
  readonly count: number;
  /** Of its last assessment, which may be an all-clear. */
  readonly severity: Severity;
  readonly call_index: number;
}

export interface Run {
  readonly totals: SessionTotals;
  readonly events: RunEvent[];
  readonly alarms: Alarms[];
}

const HALF = MAX_TEXT_LENGTH / 2;
const isLong = (column: string) => `lengthUTF8(ifNull(e.${column}, '')) > ${MAX_TEXT_LENGTH}`;
const cut = (column: string) =>
  `ifNull(if(${isLong(column)},
     concat(leftUTF8(e.${column}, ${HALF}), '\\n[... cut ...]\\n', rightUTF8(e.${column}, ${HALF})), e.${column}), '') AS ${column}`;
const label = (value: string) => `leftUTF8(${value}, ${MAX_LABEL_LENGTH})`;

export const keptEvents = ({ event_count }: SessionTotals) => Math.min(event_count, 2 * EVENTS_PER_END);

function eventKeysOf(totals: SessionTotals) {
  const skipped = totals.event_count - keptEvents(totals);
  return Array.from({ length: keptEvents(totals) }, (_, at) => [
    totals.project,
    totals.session_id,
    1 + at + (at < EVENTS_PER_END ? 0 : skipped),
  ]);
}

export async function readRuns(warehouse: Warehouse, sessions: readonly SessionTotals[]): Promise<Run[]> {
  const events = await warehouse.query<RunEvent>(
    `SELECT project, session_id, event_index, event_id, type, iteration, turn_kind, success, request_id,
       if(untimed, NULL, toUnixTimestamp64Micro(e.timestamp)) AS timestamp, prompt_tokens, completion_tokens,
       ${label('toString(e.name)')} AS name, ${label("JSONExtractString(fields, 'role')")} AS role,
       ${label("JSONExtractString(fields, 'stop_reason')")} AS stop_reason,
       toBool(JSONExtractBool(fields, 'sub_call')) AS sub_call,
       ${cut('text')}, ${cut('params')}, toBool(${isLong('text')} OR ${isLong('params')}) AS is_cut
     FROM stored_events AS e FINAL
     WHERE (project, session_id, event_index) IN {keys:Array(Tuple(String, String, UInt64))}
     ORDER BY event_index`,
    { keys: sessions.flatMap(eventKeysOf) },
  );
  const alarms = await warehouse.query<Alarms>(
    `SELECT project, session_id, observer_name, countIf(a.severity != 'info') AS count,
       argMax(a.severity, (a.call_index, log_offset)) AS severity, max(a.call_index) AS call_index
     FROM stored_assessments AS a FINAL WHERE ${IS_LISTED}
     GROUP BY project, session_id, observer_name HAVING count > 0 ORDER BY observer_name`,
    { sessions: sessionsParam(sessions) },
  );
  const runs = new Map<string, Run>(
    sessions.map((totals) => [sessionKey(totals), { totals, events: [], alarms: [] }]),
  );
  for (const event of events) runs.get(sessionKey(event))?.events.push(event);
  for (const found of alarms) runs.get(sessionKey(found))?.alarms.push(found);
  return [...runs.values()];
}
