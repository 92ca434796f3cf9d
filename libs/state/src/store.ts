import type { SessionRef } from '@trimtab/events';

/** Everything about a session that must change together. */
export interface SavedSession {
  /** How many events it has taken in, and how often it was retired. A save names the version that it expects to replace. */
  readonly version: number;
  /** Where in the log its last event stands. */
  readonly partition: number;
  readonly offset: number;
  /** The fold's state, or null for an erased session. */
  readonly snapshot: Uint8Array | null;
  /** Encoded assessments that were not yet published when this was saved. */
  readonly pending: readonly Buffer[];
  /** The ids that it had taken in when it was last retired. Only `load` looks among them, and a save must keep them. */
  readonly retiredIds?: Buffer | undefined;
}

export interface SessionRead {
  readonly ref: SessionRef;
  /** Ids to look for among those that the session has taken in. */
  readonly eventIds?: readonly string[];
}

export interface LoadedSession {
  readonly saved: SavedSession | undefined;
  /** One answer for each of the ids asked about. */
  readonly seen: readonly boolean[];
}

export interface SessionWrite {
  readonly ref: SessionRef;
  /** 0 for a session that should not exist yet. */
  readonly expectedVersion: number;
  /** The ids taken in since that version. */
  readonly eventIds: readonly string[];
  readonly saved: SavedSession;
}

export interface Retirement {
  readonly ref: SessionRef;
  /** As it was loaded. */
  readonly saved: SavedSession;
  readonly snapshot: Uint8Array;
}

export interface Checkpoint {
  /** The offset before which the partition is wholly folded and published. */
  readonly offset: number;
  /** Changes whenever the store may have lost writes: at a wipe, a restart or a failover. */
  readonly epoch: string;
}

/** When to look at a session again. */
export interface Timer {
  readonly ref: SessionRef;
  readonly dueMs: number;
}

/** One timer for each session, in order of time, so that finding those that are due reads no others. */
export interface Timers {
  /** Replaces each session's timer. */
  set(partition: number, timers: readonly Timer[]): Promise<void>;
  /** The earliest first. */
  due(partition: number, nowMs: number, limit: number): Promise<Timer[]>;
  /** Removes each timer, or moves it to `nextMs`, unless it has been replaced meanwhile. */
  settle(partition: number, timers: readonly (Timer & { readonly nextMs?: number })[]): Promise<void>;
}

/** Folded sessions, a view of the log. Every method throws OutageError when the store cannot be reached. */
export interface StateStore {
  /** Short texts by name, which a worker or a rebuild must find again after a crash. `clear` leaves them. */
  readonly markers: {
    read(name: string): Promise<string | undefined>;
    write(name: string, value: string | undefined): Promise<void>;
  };
  /** When to look whether a session has fallen silent. */
  readonly timers: Timers;
  /** When to retire a session that has ended. */
  readonly endings: Timers;
  load(reads: readonly SessionRead[]): Promise<LoadedSession[]>;
  /**
   * One compare-and-set for each session. A write is refused, whole, when the stored version is not the
   * expected one or the session has already taken in one of the ids. Erasing a session forgets its ids.
   */
  save(writes: readonly SessionWrite[]): Promise<boolean[]>;
  /**
   * Gives each session this snapshot, drops its pending assessments and packs its ids. One that has changed since
   * it was loaded, or has over 4,096 ids, stays as it is.
   */
  retire(sessions: readonly Retirement[]): Promise<void>;
  /** A new or wiped store starts the checkpoint at 0. */
  checkpoint(partition: number): Promise<Checkpoint>;
  /** Moves the checkpoint to `next`, unless it is before `from` or in another epoch: then writes may be lost. */
  advance(partition: number, from: Checkpoint, next: number): Promise<boolean>;
  /** Resolves when the session may have changed, and at the latest after `maxWaitMs`. Call it before loading. */
  changed(ref: SessionRef, maxWaitMs: number): Promise<void>;
  /** Lets go of sessions that stay unchanged for this long. Erased ones are remembered for ever. */
  retain(maxAgeMs: number | undefined): Promise<void>;
  /** Forgets every session, timer and checkpoint, so that the observer folds the log again. */
  clear(): Promise<void>;
  ping(): Promise<void>;
  close(): Promise<void>;
}
