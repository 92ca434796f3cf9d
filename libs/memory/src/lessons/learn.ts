import { setImmediate as nextTurn } from 'node:timers/promises';
import { deriveId, type Json, type Micros, type SessionRef, sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { forEachWithinTimeLimit } from '@trimtab/log';
import { describeCall, mayBeFailure, RECOVERY_CALLS, specificError, withoutEcho } from '@trimtab/observers';
import type { Warehouse } from '@trimtab/warehouse';
import { loadTotals, type SessionTotals } from '../capture/session-totals.ts';
import type { Turn } from '../index-turns.ts';
import { readFailure } from './failures.ts';
import type { Call } from './steps.ts';
import { type FailureRow, insertFailures } from './store.ts';

/** Room for the calls of a failure that is still open and of those before it, at ten events a call. */
const LOOK_BACK_EVENTS = 20 * RECOVERY_CALLS;
const EVENTS_PER_READ = 4096;
/** Of a longer output, this much is read from each end. */
const OUTPUT_END_LENGTH = 8000;
const SESSIONS_AT_ONCE = 16;
const REMEMBERED_SESSIONS = 200_000;

/** A session's new calls. */
interface Stretch extends SessionRef {
  firstCall: number;
  lastCall: number;
  firstEvent: number;
  lastEvent: number;
  /** The last of them that may have failed, or 0. */
  lastFailure: number;
}

interface Row extends SessionRef {
  readonly type: 'tool_invoked' | 'lesson_found';
  readonly call_index: number;
  readonly received_at: Micros;
  readonly timestamp: Micros | null;
  readonly name: string;
  readonly success: boolean;
  readonly output: string;
  readonly params: string;
  /** Of a lesson_found. */
  readonly fields: string;
}

/** A failure among the new calls that its run has not got past, and that no lesson was found for. */
export interface FreshFailure extends FailureRow {
  readonly timestamp: Micros | null;
}

function stretchesOf(turns: readonly Turn[]): Stretch[] {
  const stretches = new Map<string, Stretch>();
  for (const { project, session_id, kind, tool_name, call_index, event_index, success, content } of turns) {
    if (kind !== 'tool_result' || tool_name === null) continue;
    const key = sessionKey({ project, session_id });
    const own = stretches.get(key);
    stretches.set(key, {
      project,
      session_id,
      firstCall: Math.min(call_index, own?.firstCall ?? call_index),
      lastCall: Math.max(call_index, own?.lastCall ?? 0),
      firstEvent: Math.min(event_index, own?.firstEvent ?? event_index),
      lastEvent: Math.max(event_index, own?.lastEvent ?? 0),
      lastFailure: Math.max(mayBeFailure(success, content) ? call_index : 0, own?.lastFailure ?? 0),
    });
  }
  return [...stretches.values()];
}

function eventKeysOf({ project, session_id, firstEvent, lastEvent }: Stretch) {
  const from = Math.max(1, firstEvent - LOOK_BACK_EVENTS);
  // One more, which is where the lesson for the last call stands.
  return Array.from({ length: lastEvent - from + 2 }, (_, at) => [project, session_id, from + at]);
}

function readRows(warehouse: Warehouse, stretches: readonly Stretch[]): Promise<Row[]> {
  return warehouse.query<Row>(
    `SELECT project, session_id, type, call_index, toUnixTimestamp64Micro(e.received_at) AS received_at,
       if(untimed, NULL, toUnixTimestamp64Micro(e.timestamp)) AS timestamp, name, success,
       ifNull(if(lengthUTF8(text) > ${2 * OUTPUT_END_LENGTH},
         concat(leftUTF8(text, ${OUTPUT_END_LENGTH}), '\\n', rightUTF8(text, ${OUTPUT_END_LENGTH})), text), '') AS output,
       ifNull(e.params, 'null') AS params, if(type = 'lesson_found', e.fields, '') AS fields
     FROM stored_events AS e FINAL
     WHERE (project, session_id, event_index) IN {keys:Array(Tuple(String, String, UInt64))}
       AND type IN ('tool_invoked', 'lesson_found')
     ORDER BY event_index`,
    { keys: stretches.flatMap(eventKeysOf) },
  );
}

function callOf({ name, params, output: echoed, success }: Row): Call {
  const output = withoutEcho(echoed);
  const call = describeCall({ name, params: (JSON.parse(params) as Json) ?? undefined, output, success });
  return { ...call, output, error: call.failed ? specificError(output) : undefined };
}

/** The failures whose outcome the new calls bear on. */
function failuresIn(stretch: Stretch, rows: readonly Row[], session: SessionTotals) {
  const made = rows.filter(
    ({ type, call_index }) =>
      type === 'tool_invoked' &&
      call_index >= stretch.firstCall - 2 * RECOVERY_CALLS &&
      call_index <= stretch.lastCall,
  );
  const calls = made.map(callOf);
  const lessons: { call_index?: number; lesson_id: string; asked?: boolean; withheld?: boolean }[] =
    rows.flatMap(({ fields }) => (fields ? JSON.parse(fields) : []));
  const { project, session_id, agent_id } = session;
  const task = deriveId(session.task.trim().toLowerCase().replace(/\s+/g, ' ')).slice(0, 12);
  const failures = made.flatMap(({ call_index, received_at, timestamp }, at) => {
    const failure = call_index >= stretch.firstCall - RECOVERY_CALLS ? readFailure(calls, at) : undefined;
    if (!failure) return [];
    const found = lessons.filter((lesson) => lesson.call_index === call_index);
    const lesson_id = found.find(({ asked, withheld }) => asked && !withheld)?.lesson_id ?? '';
    const calls_seen = Math.min(RECOVERY_CALLS, calls.length - 1 - at);
    const isOpen =
      failure.outcome !== 'recovered' && calls_seen < RECOVERY_CALLS && session.status === 'running';
    const isFresh = isOpen && call_index >= stretch.firstCall && found.length === 0;
    const place = { project, session_id, agent_id, call_index, received_at };
    return { row: { ...failure, ...place, task, lesson_id, calls_seen }, timestamp, isFresh };
  });
  return { failures, lastFailure: made[calls.findLastIndex(({ failed }) => failed)]?.call_index ?? 0 };
}

/**
 * Gives a function that stores what new turns show of failures and recoveries. It is safe to repeat, and the rows
 * end up the same however the turns are cut into batches.
 */
export function createLearner(warehouse: Warehouse): (turns: readonly Turn[]) => Promise<FreshFailure[]> {
  // Only saves reading: a session that is not here has its last calls read again.
  const known = lru<Pick<Stretch, 'lastCall' | 'lastFailure'>>(REMEMBERED_SESSIONS);

  function mayHaveOpenFailure(stretch: Stretch): boolean {
    if (stretch.lastFailure > 0) return true;
    const before = known.get(sessionKey(stretch));
    if (before?.lastCall !== stretch.firstCall - 1) return stretch.firstCall > 1;
    return before.lastFailure > 0 && stretch.firstCall - before.lastFailure <= RECOVERY_CALLS;
  }

  async function learnFrom(stretches: readonly Stretch[]): Promise<FreshFailure[]> {
    const sessions = new Map((await loadTotals(warehouse, stretches)).map((one) => [sessionKey(one), one]));
    const rows = new Map<string, Row[]>(stretches.map((stretch) => [sessionKey(stretch), []]));
    for (const row of await readRows(warehouse, stretches)) rows.get(sessionKey(row))?.push(row);
    const results = new Map<Stretch, ReturnType<typeof failuresIn>>();
    for (let at = 0; at < stretches.length; at += SESSIONS_AT_ONCE) {
      // A session on which this hangs teaches nothing.
      await forEachWithinTimeLimit(stretches.slice(at, at + SESSIONS_AT_ONCE), (stretch) => {
        const session = sessions.get(sessionKey(stretch));
        if (session) results.set(stretch, failuresIn(stretch, rows.get(sessionKey(stretch)) ?? [], session));
      });
      await nextTurn();
    }
    const failures = [...results.values()].flatMap((result) => result.failures);
    await insertFailures(
      warehouse,
      failures.flatMap(({ row }) => (row.calls_seen > 0 ? row : [])),
    );
    for (const [stretch, { lastFailure }] of results)
      known.set(sessionKey(stretch), { lastCall: stretch.lastCall, lastFailure });
    return failures.flatMap(({ row, timestamp, isFresh }) => (isFresh ? { ...row, timestamp } : []));
  }

  return async function learn(turns) {
    const fresh: FreshFailure[][] = [];
    const group: Stretch[] = [];
    let events = 0;
    for (const stretch of stretchesOf(turns)) {
      if (!mayHaveOpenFailure(stretch)) {
        known.set(sessionKey(stretch), { lastCall: stretch.lastCall, lastFailure: 0 });
        continue;
      }
      group.push(stretch);
      events += Math.min(stretch.lastEvent, stretch.lastEvent - stretch.firstEvent + LOOK_BACK_EVENTS);
      if (events < EVENTS_PER_READ) continue;
      fresh.push(await learnFrom(group.splice(0)));
      events = 0;
    }
    if (group.length > 0) fresh.push(await learnFrom(group));
    return fresh.flat();
  };
}
