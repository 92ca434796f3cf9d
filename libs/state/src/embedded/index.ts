import { EventEmitter } from 'node:events';
import { deriveId, OutageError, type SessionRef } from '@trimtab/events';
import type { RootDatabase } from 'lmdb';
import { decodeSession, digestEventId, encodeSession, versionOf } from '../encoding.ts';
import type { SessionWrite, StateStore } from '../store.ts';

const EXPIRIES_PER_TRANSACTION = 200;

// Hashed, since LMDB keys are short and cannot hold NUL.
const keyOf = ({ project, session_id }: SessionRef) => deriveId(project, session_id);

/** Session state in the same LMDB environment as the log, so that it can never be ahead of the log. */
export function openEmbeddedState(root: RootDatabase): StateStore {
  const sessions = root.openDB<Buffer, string>('state.sessions', { encoding: 'binary' });
  const ids = root.openDB<Buffer, string>('state.ids', { encoding: 'binary' });
  const savedAtMs = root.openDB<number, string>('state.saved-at', {});
  const checkpoints = root.openDB<number, number>('state.checkpoints', {});
  const changes = new EventEmitter().setMaxListeners(0);
  const nothing = Buffer.alloc(0);
  // While this process lives, only `clear` can lose a write.
  let clears = 0;

  async function transact<T>(work: () => T): Promise<T> {
    try {
      return await root.transaction(work);
    } catch (error) {
      throw new OutageError('The data folder', error);
    }
  }

  function forgetIds(key: string): void {
    // An id's key is the session's key and then digits.
    for (const idKey of [...ids.getKeys({ start: key, end: `${key}:` })]) ids.removeSync(idKey);
  }

  function saveOne(key: string, { expectedVersion, eventIds, saved }: SessionWrite): boolean {
    const stored = sessions.getBinaryFast(key);
    if ((stored ? versionOf(stored) : 0) !== expectedVersion) return false;
    if (saved.snapshot) {
      const idKeys = eventIds.map((id) => key + digestEventId(id));
      if (stored && idKeys.some((idKey) => ids.doesExist(idKey))) return false;
      for (const idKey of idKeys) ids.putSync(idKey, nothing);
      savedAtMs.putSync(key, Date.now());
    } else {
      forgetIds(key);
      savedAtMs.removeSync(key);
    }
    sessions.putSync(key, encodeSession(saved));
    return true;
  }

  return {
    async load(reads) {
      return reads.map(({ ref, eventIds = [] }) => {
        const key = keyOf(ref);
        const bytes = sessions.getBinary(key);
        return {
          saved: bytes && decodeSession(bytes),
          seen: eventIds.map((id) => bytes !== undefined && ids.doesExist(key + digestEventId(id))),
        };
      });
    },

    async save(writes) {
      const keyed = writes.map((write) => ({ key: keyOf(write.ref), write }));
      const results = await transact(() => keyed.map(({ key, write }) => saveOne(key, write)));
      for (const { key } of keyed) changes.emit(key);
      return results;
    },

    checkpoint: async (partition) => ({ offset: checkpoints.get(partition) ?? 0, epoch: String(clears) }),

    advance: (partition, from, next) =>
      transact(() => {
        if (from.epoch !== String(clears) || (checkpoints.get(partition) ?? 0) < from.offset) return false;
        checkpoints.putSync(partition, next);
        return true;
      }),

    changed(ref, maxWaitMs) {
      const key = keyOf(ref);
      return new Promise((resolve) => {
        const wake = () => {
          clearTimeout(timer);
          changes.off(key, wake);
          resolve();
        };
        const timer = setTimeout(wake, maxWaitMs).unref();
        changes.on(key, wake);
      });
    },

    async retain(maxAgeMs) {
      if (maxAgeMs === undefined) return;
      const cutoffMs = Date.now() - maxAgeMs;
      const idle = [...savedAtMs.getRange().filter(({ value }) => value <= cutoffMs)];
      for (let at = 0; at < idle.length; at += EXPIRIES_PER_TRANSACTION) {
        await transact(() => {
          for (const { key, value } of idle.slice(at, at + EXPIRIES_PER_TRANSACTION)) {
            if (savedAtMs.get(key) !== value) continue;
            forgetIds(key);
            sessions.removeSync(key);
            savedAtMs.removeSync(key);
          }
        });
      }
    },

    clear: () =>
      transact(() => {
        clears++;
        for (const database of [checkpoints, sessions, ids, savedAtMs]) database.clearSync();
      }),

    async ping() {},
    // The environment belongs to whoever opened it.
    async close() {},
  };
}
