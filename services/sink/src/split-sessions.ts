import { type SessionRef, sessionKey } from '@trimtab/events';
import { addOtherPartition, findOtherPartitions, recountSessions, type SessionRow } from '@trimtab/history';
import type { Batch, StoredRecord } from '@trimtab/log';
import { eraseSessions, findErased, type Warehouse } from '@trimtab/warehouse';
import { receivedAt } from './options.ts';

// A producer with another partitioner, or with no key, can bring one session to two sinks at once. The sink of the
// other partition says so before it stores. Each sink looks for that after it stores, and then checks its totals
// against the stored events. So the later of the two counts them all, and the row with the higher count wins.

export interface Sharing {
  /** The sessions that another partition may bring too, so that no cached row of theirs is current. */
  readonly shared: ReadonlySet<string>;
  /** To call once the events are stored. Corrects the rows, and gives the sessions that are known to be split. */
  reconcile(rows: Map<string, SessionRow>, existed: ReadonlySet<string>): Promise<string[]>;
  /** To call once all is written. */
  finish(): Promise<void>;
}

const NOT_SHARED: Sharing = { shared: new Set(), reconcile: async () => [], finish: async () => {} };

export async function findSharing(
  warehouse: Warehouse,
  batch: Batch,
  refs: ReadonlyMap<string, SessionRef>,
): Promise<Sharing> {
  const { partition, partitionOf } = batch;
  if (!partitionOf || refs.size === 0) return NOT_SHARED;
  const misplaced = new Map([...refs].filter(([, { session_id }]) => partitionOf(session_id) !== partition));
  const before = await findOtherPartitions(warehouse, [...refs.values()]);
  const unannounced = new Map([...misplaced].filter(([key]) => !before.get(key)?.includes(partition)));
  await addOtherPartition(
    warehouse,
    [...unannounced.values()],
    partition,
    receivedAt(batch.records[0] as StoredRecord),
  );
  const shared = new Set([...misplaced.keys(), ...before.keys()]);

  return {
    shared,
    async reconcile(rows, existed) {
      const after = await findOtherPartitions(warehouse, [...refs.values()]);
      for (const key of after.keys()) shared.add(key);
      const recounted = await recountSessions(
        warehouse,
        [...shared].flatMap((key) => rows.get(key) ?? []),
      );
      for (const row of recounted) rows.set(sessionKey(row), row);
      const cameByAnother = (key: string) =>
        after.get(key)?.some((other) => other !== partition) || (unannounced.has(key) && existed.has(key));
      return [...shared].filter(cameByAnother);
    },
    async finish() {
      // An erasure comes by our own partition, so it may have run beside this batch.
      await eraseSessions(warehouse, await findErased(warehouse, [...misplaced.values()]));
    },
  };
}

/** Makes batches that share a session take turns, so that one sink never numbers two events alike. */
export function createSessionLock() {
  const held = new Map<ReadonlyMap<string, unknown>, Promise<unknown>>();
  return async function withSessions<T>(
    sessions: ReadonlyMap<string, unknown>,
    work: () => Promise<T>,
  ): Promise<T> {
    const keys = [...sessions.keys()];
    const earlier = [...held].filter(([others]) => keys.some((key) => others.has(key)));
    const working = Promise.allSettled(earlier.map(([, done]) => done)).then(work);
    held.set(sessions, working);
    return working.finally(() => held.delete(sessions));
  };
}
