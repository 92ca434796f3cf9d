import { sessionKey } from '@trimtab/events';
import type {
  Checkpoint,
  LoadedSession,
  SavedSession,
  SessionRead,
  SessionWrite,
  StateStore,
} from '@trimtab/state';
import type { Life, Scheduler } from './scheduler.ts';

interface Contents {
  readonly sessions: ReadonlyMap<string, { readonly saved: SavedSession; readonly ids: ReadonlySet<string> }>;
  readonly checkpoints: ReadonlyMap<number, Checkpoint>;
}

const EMPTY: Contents = { sessions: new Map(), checkpoints: new Map() };

/** Session state in memory. It keeps its history, so that it can lose its latest writes as Redis can. */
export class SimulatedState {
  #history = [EMPTY];
  #restarts = 0;
  #epochs = 0;

  get #now(): Contents {
    return this.#history.at(-1) ?? EMPTY;
  }

  /** As FLUSHALL does, with no sign to the clients. */
  wipe(): void {
    this.#history = [EMPTY];
  }

  /** As a restart or a failover does. */
  loseWrites(count: number): void {
    this.#history.length = Math.max(1, this.#history.length - count);
    this.#restarts++;
  }

  load({ ref, eventIds = [] }: SessionRead): LoadedSession {
    const session = this.#now.sessions.get(sessionKey(ref));
    return { saved: session?.saved, seen: eventIds.map((id) => session?.ids.has(id) ?? false) };
  }

  #save({ ref, expectedVersion, eventIds, saved }: SessionWrite): boolean {
    const { sessions, checkpoints } = this.#now;
    const before = sessions.get(sessionKey(ref));
    if ((before?.saved.version ?? 0) !== expectedVersion || eventIds.some((id) => before?.ids.has(id)))
      return false;
    const ids = new Set([...(before?.ids ?? []), ...eventIds]);
    this.#history.push({ checkpoints, sessions: new Map(sessions).set(sessionKey(ref), { saved, ids }) });
    return true;
  }

  #setCheckpoint(partition: number, checkpoint: Checkpoint): void {
    this.#history.push({
      ...this.#now,
      checkpoints: new Map(this.#now.checkpoints).set(partition, checkpoint),
    });
  }

  #checkpoint(partition: number): Checkpoint {
    if (!this.#now.checkpoints.has(partition))
      this.#setCheckpoint(partition, { offset: 0, epoch: String(this.#epochs++) });
    const { offset, epoch } = this.#now.checkpoints.get(partition) as Checkpoint;
    return { offset, epoch: `${epoch} ${this.#restarts}` };
  }

  #advance(partition: number, from: Checkpoint, next: number): boolean {
    const stored = this.#now.checkpoints.get(partition);
    if (!stored || stored.offset < from.offset || this.#checkpoint(partition).epoch !== from.epoch)
      return false;
    this.#setCheckpoint(partition, { ...stored, offset: next });
    return true;
  }

  /** The store as one worker sees it. Each session is saved in a step of its own, as in a Redis Cluster. */
  viewOf(scheduler: Scheduler, life: Life): StateStore {
    const view: Pick<StateStore, 'load' | 'save' | 'checkpoint' | 'advance'> = {
      load: (reads) => scheduler.call(life, 'load', () => reads.map((read) => this.load(read))),
      save: (writes) =>
        Promise.all(writes.map((write) => scheduler.call(life, 'save', () => this.#save(write)))),
      checkpoint: (partition) => scheduler.call(life, 'checkpoint', () => this.#checkpoint(partition)),
      advance: (...args) => scheduler.call(life, 'advance', () => this.#advance(...args)),
    };
    // No api runs here, so nothing reads them.
    const timers = { set: async () => {} };
    return { ...view, timers, endings: timers } as unknown as StateStore;
  }
}
