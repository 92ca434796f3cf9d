import type { SessionRef } from '@trimtab/events';
import type { RootDatabase } from 'lmdb';
import type { Timers } from '../store.ts';

interface Options {
  readonly keyOf: (ref: SessionRef) => string;
  readonly transact: (work: () => void) => Promise<void>;
  /** Begins a write and does not wait for it. */
  readonly writeBehind: (work: () => void) => void;
  /** Resolves once those writes have ended. */
  readonly written: () => Promise<void>;
}

/** The embedded log has one partition, so there is one list. */
export function embeddedTimers(
  root: RootDatabase,
  name: 'timer' | 'ending',
  { keyOf, transact, writeBehind, written }: Options,
) {
  const byTime = root.openDB<[string, string], [dueMs: number, key: string]>(`state.${name}s`, {});
  const times = root.openDB<number, string>(`state.${name}-times`, {});

  function replace(ref: SessionRef, dueMs: number | undefined): void {
    const key = keyOf(ref);
    const before = times.get(key);
    if (before !== undefined) byTime.removeSync([before, key]);
    if (dueMs === undefined) return void times.removeSync(key);
    times.putSync(key, dueMs);
    byTime.putSync([dueMs, key], [ref.project, ref.session_id]);
  }

  const timers: Timers = {
    set: async (_partition, all) =>
      writeBehind(() => {
        for (const { ref, dueMs } of all) replace(ref, dueMs);
      }),
    async due(_partition, nowMs, limit) {
      await written();
      return Array.from(
        byTime.getRange({ end: [nowMs + 1], limit }),
        ({ key: [dueMs], value: [project, session_id] }) => ({
          ref: { project, session_id },
          dueMs,
        }),
      );
    },
    settle: (_partition, all) =>
      transact(() => {
        for (const { ref, dueMs, nextMs } of all) if (times.get(keyOf(ref)) === dueMs) replace(ref, nextMs);
      }),
  };
  return { timers, databases: [byTime, times] };
}
