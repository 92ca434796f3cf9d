import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS, type Outline, outlineOf, type ReadOutlines } from '@trimtab/formats';
import { type FactsRow, loadSessions, readFacts } from '@trimtab/history';
import { type Log, waitUntilRead } from '@trimtab/log';
import { findErased, type Warehouse } from '@trimtab/warehouse';
import { HttpError } from '../http-error.ts';

const SINK_WAIT_MS = 10_000;
/** How long an import may take to send a session that it has claimed. After that it is taken to have died. */
const CLAIM_MS = 10_000;
const CLAIM_POLL_MS = 50;
const REMEMBERED_CLAIMS = { count: 100_000, ttl: 600_000 };

/** Gives the function that tells imports what is stored. Of two that bring one new session id, the second waits. */
export function createOutlineReader(log: Log, warehouse: Warehouse): ReadOutlines {
  const claimedAtMs = lru<number>(REMEMBERED_CLAIMS.count, { ttl: REMEMBERED_CLAIMS.ttl });
  const waitForSink = () =>
    waitUntilRead(log, { group: 'sink', topic: 'events' }, { maxMs: SINK_WAIT_MS, maxPollMs: 20 });

  async function countEvents(project: string, ids: readonly string[]) {
    const refs = ids.map((session_id) => ({ project, session_id }));
    const [rows, tombstones] = await Promise.all([
      loadSessions(warehouse, refs),
      findErased(warehouse, refs),
    ]);
    const erasedIds = new Set(tombstones.map(({ session_id }) => session_id));
    let total = 0;
    return refs.flatMap((ref, at) => {
      const key = sessionKey(ref);
      const erased = erasedIds.has(ref.session_id);
      const count = erased ? 0 : (rows.get(key)?.event_count ?? 0);
      total += count;
      if (at > 0 && total > FILE_LIMITS.outlinedEvents) return [];
      return [{ session_id: ref.session_id, key, erased, exists: count > 0 }];
    });
  }

  /** The sessions that fit one answer, once none of them is on its way from another import. */
  async function findSettled(project: string, ids: readonly string[], claim: boolean) {
    /** Whatever was sent before this time is stored. */
    let storedUntilMs = Number.NEGATIVE_INFINITY;
    for (;;) {
      const sessions = await countEvents(project, ids);
      const absent = sessions.filter(({ exists, erased }) => !exists && !erased);
      const nowMs = performance.now();
      const isAwaited = (key: string) => (claimedAtMs.get(key) ?? -Infinity) + CLAIM_MS > storedUntilMs;
      if (!absent.some(({ key }) => isAwaited(key))) {
        for (const { key } of claim ? absent : []) claimedAtMs.set(key, nowMs);
        // The import that was waited for may have sent more meanwhile.
        if (Number.isFinite(storedUntilMs)) await waitForSink();
        return sessions;
      }
      await sleep(CLAIM_POLL_MS);
      if (!(await waitForSink()))
        throw new HttpError(
          503,
          'unavailable',
          'An earlier import is still being stored. Try again shortly.',
        );
      storedUntilMs = nowMs;
    }
  }

  return async function readOutlines({ project, session_ids, catch_up, claim }) {
    if (catch_up) await waitForSink();
    const sessions = await findSettled(project, session_ids, claim);
    const rows = await readFacts(warehouse, {
      project,
      session_ids: sessions.filter(({ exists }) => exists).map(({ session_id }) => session_id),
      limit: FILE_LIMITS.outlinedEvents,
    });
    const rowsOf = new Map(sessions.map(({ session_id }) => [session_id, [] as FactsRow[]]));
    for (const row of rows) rowsOf.get(row.session_id)?.push(row);
    const outlines: Outline[] = [];
    for (const { session_id, erased } of sessions) {
      outlines.push(outlineOf(session_id, rowsOf.get(session_id) ?? [], erased));
      await nextTurn();
    }
    return outlines;
  };
}
