import { EventEmitter } from 'node:events';
import { causeOfFailedCommit, deriveId, OutageError, type SessionRef } from '@trimtab/events';
import type { RootDatabase } from 'lmdb';
import { decodeSession, digestEventId, encodeSession, versionOf } from '../encoding.ts';
import { afterRetirement, isRetiredId, MAX_RETIRED_IDS } from '../retired-ids.ts';
import type { Retirement, SessionWrite, StateStore } from '../store.ts';
import { embeddedTimers } from './timers.ts';

const EXPIRIES_PER_TRANSACTION = 200;

// Hashed, since LMDB keys are short and cannot hold NUL.
const keyOf = ({ project, session_id }: SessionRef) => deriveId(project, session_id);

/** Session state in the same LMDB environment as the log, so that it can never be ahead of the log. */
export function openEmbeddedState(root: RootDatabase): StateStore {
  const sessions = root.openDB<Buffer, string>('state.sessions', { encoding: 'binary' });
  const ids = root.openDB<Buffer, string>('state.ids', { encoding: 'binary' });
  const savedAtMs = root.openDB<number, string>('state.saved-at', {});
  const checkpoints = root.openDB<number, number>('state.checkpoints', {});
  const markers = root.openDB<string, string>('state.markers', { encoding: 'string' });
  const changes = new EventEmitter().setMaxListeners(0);
  const nothing = Buffer.alloc(0);
  // A save can be read while it waits for its commit. If that fails, the same events give the same state again.
  const committing = new Map<string, SessionWrite>();
  // While this process lives, only `clear` can lose a write.
  let clears = 0;

  async function transact<T>(work: () => T): Promise<T> {
    try {
      return await root.transaction(work);
    } catch (error) {
      throw new OutageError('The data folder', await causeOfFailedCommit(error));
    }
  }

  // The observer does not wait for the commit of a batch's timers and checkpoint, since an agent's event may be next.
  // If that commit fails, the checkpoint falls back to the stored one, and the batch comes again.
  const advanced = new Map<number, number>();
  const offsetOf = (partition: number) => advanced.get(partition) ?? checkpoints.get(partition) ?? 0;
  let lastWrite = Promise.resolve();

  function writeBehind(work: () => void): void {
    lastWrite = transact(work).catch(() => advanced.clear());
  }

  const writing = { keyOf, transact, writeBehind, written: () => lastWrite };
  const silences = embeddedTimers(root, 'timer', writing);
  const endings = embeddedTimers(root, 'ending', writing);

  // An id's key is the session's key and then digits.
  const idKeysOf = (key: string, limit?: number) => [...ids.getKeys({ start: key, end: `${key}:`, limit })];

  function forgetIds(key: string): void {
    for (const idKey of idKeysOf(key)) ids.removeSync(idKey);
  }

  function retireOne(session: Retirement): void {
    const key = keyOf(session.ref);
    const stored = sessions.getBinaryFast(key);
    if (!stored || versionOf(stored) !== session.saved.version) return;
    const digests = idKeysOf(key, MAX_RETIRED_IDS + 1).map((idKey) => idKey.slice(key.length));
    const after = afterRetirement(session, digests);
    if (!after) return;
    sessions.putSync(key, encodeSession(after));
    forgetIds(key);
  }

  function isAcceptable(key: string, { expectedVersion, eventIds, saved }: SessionWrite): boolean {
    const stored = sessions.getBinaryFast(key);
    if ((stored ? versionOf(stored) : 0) !== expectedVersion) return false;
    return !stored || !saved.snapshot || !eventIds.some((id) => ids.doesExist(key + digestEventId(id)));
  }

  function saveOne(key: string, write: SessionWrite): boolean {
    if (!isAcceptable(key, write)) return false;
    const { eventIds, saved } = write;
    if (saved.snapshot) {
      for (const id of eventIds) ids.putSync(key + digestEventId(id), nothing);
      savedAtMs.putSync(key, Date.now());
    } else {
      forgetIds(key);
      savedAtMs.removeSync(key);
    }
    sessions.putSync(key, encodeSession(saved));
    return true;
  }

  return {
    timers: silences.timers,
    endings: endings.timers,
    retire: (all) => transact(() => all.forEach(retireOne)),
    markers: {
      read: async (name) => markers.get(name),
      async write(name, value) {
        await transact(() => (value === undefined ? markers.removeSync(name) : markers.putSync(name, value)));
      },
    },

    async load(reads) {
      return reads.map(({ ref, eventIds = [] }) => {
        const key = keyOf(ref);
        const write = committing.get(key);
        const next = write && isAcceptable(key, write) ? write : undefined;
        const bytes = next ? encodeSession(next.saved) : sessions.getBinary(key);
        const isSeen = (id: string) => next?.eventIds.includes(id) || ids.doesExist(key + digestEventId(id));
        const saved = bytes && decodeSession(bytes);
        return {
          saved,
          seen: eventIds.map((id) => saved !== undefined && (isSeen(id) || isRetiredId(saved, id))),
        };
      });
    },

    async save(writes) {
      const keyed = writes.map((write) => ({ key: keyOf(write.ref), write }));
      for (const { key, write } of keyed) if (!committing.has(key)) committing.set(key, write);
      const saving = transact(() => keyed.map(({ key, write }) => saveOne(key, write)));
      for (const { key } of keyed) changes.emit(key);
      return saving.finally(() => {
        for (const { key, write } of keyed) if (committing.get(key) === write) committing.delete(key);
        for (const { key } of keyed) changes.emit(key);
      });
    },

    checkpoint: async (partition) => ({ offset: offsetOf(partition), epoch: String(clears) }),

    async advance(partition, from, next) {
      const follows = (offset: number) => from.epoch === String(clears) && offset >= from.offset;
      if (!follows(offsetOf(partition))) return false;
      advanced.set(partition, next);
      writeBehind(() => {
        if (follows(checkpoints.get(partition) ?? 0)) checkpoints.putSync(partition, next);
        else advanced.delete(partition);
      });
      return true;
    },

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
        advanced.clear();
        for (const database of [
          checkpoints,
          sessions,
          ids,
          savedAtMs,
          ...silences.databases,
          ...endings.databases,
        ])
          database.clearSync();
      }),

    async ping() {},
    // The environment belongs to whoever opened it.
    close: () => lastWrite,
  };
}
