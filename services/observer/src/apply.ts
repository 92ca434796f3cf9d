import type { Assessment } from '@trimtab/events';
import type { Codec } from '@trimtab/events/avro';
import type { Batch, NewRecord } from '@trimtab/log';
import { type Fold, restore, type SessionState, snapshot } from '@trimtab/observers';
import type { SavedSession, SessionWrite, StateStore } from '@trimtab/state';
import { LRUCache } from 'lru-cache';
import type { Checkpoints, Rewind } from './checkpoints.ts';
import { type Folded, foldEvents, type LoggedEvent, type SessionEvents } from './sessions.ts';

/** A session as this worker last saved or loaded it. It may be out of date: the compare-and-set finds that out. */
interface Known extends Omit<SavedSession, 'snapshot'> {
  readonly state: SessionState | null;
}

export interface Applied {
  /** Assessments that are saved and must be published before the checkpoint moves. */
  readonly outbox: NewRecord[];
  readonly folds: Folded[];
  /** How many events took effect, and how many came for a session that is erased. */
  applied: number;
  erased: number;
}

interface Work {
  readonly session: SessionEvents;
  known: Known | undefined;
  /** The events not known to be repeats. */
  fresh: LoggedEvent[];
}

const CACHED_SESSIONS = 5000;
// Shorter than any retention, so that a session which expired in the store is not taken for a lost one.
const CACHE_TTL_MS = 10 * 60_000;

/**
 * Folds a batch's sessions and saves them. A cached session is folded at once, on the guess that it is current
 * and that none of its events is a repeat; if the store refuses the save, it is loaded and folded again.
 */
export function createApplier(
  fold: Fold,
  store: StateStore,
  codec: Codec<Assessment>,
  checkpoints: Checkpoints,
) {
  const cache = new LRUCache<string, Known>({ max: CACHED_SESSIONS, ttl: CACHE_TTL_MS, ttlResolution: 1000 });

  /** Loads sessions and drops their repeated events, unless the store turns out to have lost writes. */
  async function load(batch: Batch, works: readonly Work[]): Promise<Rewind | undefined> {
    const results = await store.load(
      works.map(({ session }) => ({ ref: session.ref, eventIds: [...session.events.keys()] })),
    );
    // Read after the sessions: a store wiped in between must not pass its empty answers off as new sessions.
    if (!(await checkpoints.isIntact(batch))) return { rewindTo: batch.from };
    let lostFrom = Number.POSITIVE_INFINITY;
    for (const [index, { saved, seen }] of results.entries()) {
      const work = works[index] as Work;
      // One shard of a Cluster can lose writes while the checkpoint's shard keeps them.
      if (work.known && work.known.version > (saved?.version ?? 0)) {
        lostFrom = Math.min(lostFrom, saved?.partition === batch.partition ? saved.offset + 1 : 0);
      }
      cache.delete(work.session.key);
      work.known = saved && knownAs(saved, saved.snapshot && restore(saved.snapshot));
      work.fresh = [...work.session.events.values()].filter((_, at) => !seen[at]);
    }
    return lostFrom < batch.from ? checkpoints.rewind(batch, lostFrom) : undefined;
  }

  async function prepare(
    batch: Batch,
    { session, known, fresh }: Work,
  ): Promise<{ write: SessionWrite; folded: Folded }> {
    const folded = foldEvents(fold, known?.state ?? fold.initial(session.ref), fresh);
    const made = folded.assessments.length > 0 ? await codec.encode(folded.assessments) : [];
    const expectedVersion = known?.version ?? 0;
    const saved = {
      version: expectedVersion + fresh.length,
      partition: batch.partition,
      offset: (fresh.at(-1) as LoggedEvent).record.offset,
      snapshot: folded.state && snapshot(folded.state),
      pending: folded.state ? [...unpublished(batch, known), ...made.map(({ value }) => value)] : [],
    };
    const eventIds = fresh.map(({ value }) => value.event_id);
    return { write: { ref: session.ref, expectedVersion, eventIds, saved }, folded };
  }

  return async function apply(batch: Batch, sessions: readonly SessionEvents[]): Promise<Applied | Rewind> {
    if (!checkpoints.isContiguous(batch)) {
      // Another worker may have folded the events in between, and the store may since have lost them.
      cache.clear();
      const rewind = await checkpoints.resumeFromCheckpoint(batch);
      if (rewind) return rewind;
    }
    const result: Applied = { outbox: [], folds: [], applied: 0, erased: 0 };
    const addToOutbox = ({ ref }: SessionEvents, pending: readonly Buffer[]) => {
      for (const value of pending) result.outbox.push({ key: ref.session_id, value });
    };
    let works: Work[] = sessions.map((session) => ({
      session,
      known: cache.get(session.key),
      fresh: [...session.events.values()],
    }));
    let toLoad = works.filter(({ known }) => !known?.state);

    while (works.length > 0) {
      const rewind = toLoad.length > 0 ? await load(batch, toLoad) : undefined;
      if (rewind) return rewind;

      const changes = [];
      for (const work of works) {
        if (work.known?.state === null) result.erased += work.fresh.length;
        else if (work.fresh.length === 0) addToOutbox(work.session, unpublished(batch, work.known));
        else changes.push({ work, ...(await prepare(batch, work)) });
      }

      const accepted = changes.length > 0 ? await store.save(changes.map(({ write }) => write)) : [];
      works = [];
      for (const [index, { work, write, folded }] of changes.entries()) {
        if (!accepted[index]) {
          works.push(work);
          continue;
        }
        // Few ended sessions go on, and holding them all makes every garbage collection dearer.
        if (folded.state?.ended) cache.delete(work.session.key);
        else cache.set(work.session.key, knownAs(write.saved, folded.state));
        addToOutbox(work.session, write.saved.pending);
        result.applied += write.eventIds.length;
        result.folds.push(folded);
      }
      toLoad = works;
    }
    return result;
  };
}

function knownAs({ version, partition, offset, pending }: SavedSession, state: SessionState | null): Known {
  // Copied, or each cached session would keep alive the large buffer that its assessments are a slice of.
  return {
    version,
    partition,
    offset,
    state,
    pending: pending.map((bytes) => Buffer.from(new Uint8Array(bytes).buffer)),
  };
}

/** The log only moves past an event once its assessments are published, so those from before this batch are. */
function unpublished(batch: Batch, known: Known | undefined): readonly Buffer[] {
  return known && (known.partition !== batch.partition || known.offset >= batch.from) ? known.pending : [];
}
