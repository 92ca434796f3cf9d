import type { Assessment } from '@trimtab/events';
import type { Codec } from '@trimtab/events/avro';
import { lru } from '@trimtab/events/lru';
import { type Batch, hungOn, type NewRecord, type Refusal } from '@trimtab/log';
import { type Fold, restore, type SessionState, snapshot } from '@trimtab/observers';
import type { SavedSession, SessionWrite, StateStore } from '@trimtab/state';
import type { Checkpoints, Rewind } from './checkpoints.ts';
import { type Folded, foldSessions, type LoggedEvent, type SessionEvents } from './sessions.ts';

/** A session as this worker last saved or loaded it. It may be out of date: the compare-and-set finds that out. */
interface Known extends Omit<SavedSession, 'snapshot'> {
  readonly state: SessionState | null;
}

export interface Applied {
  /** Assessments that are saved and must be published before the checkpoint moves. */
  readonly outbox: NewRecord[];
  readonly folds: Folded[];
  readonly hung: Refusal[];
  /** Each session as it now stands, also where all its events were repeats. */
  readonly states: [SessionEvents, SessionState][];
  /** How many events took effect, were repeats, and came for a session that is erased. */
  applied: number;
  duplicate: number;
  erased: number;
}

interface Work {
  readonly session: SessionEvents;
  known: Known | undefined;
  /** The events not known to be repeats. */
  fresh: LoggedEvent[];
  /** How many of its events the store has taken in before. */
  seen: number;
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
  const cache = lru<Known>(CACHED_SESSIONS, { ttl: CACHE_TTL_MS, ttlResolution: 1000 });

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
      work.known = saved && knownAs(saved, saved.snapshot && restore(saved.snapshot, work.session.ref));
      work.fresh = [...work.session.events.values()].filter((_, at) => !seen[at]);
      work.seen = seen.filter(Boolean).length;
    }
    return lostFrom < batch.from ? checkpoints.rewind(batch, lostFrom) : undefined;
  }

  async function prepare(batch: Batch, { session, known }: Work, folded: Folded): Promise<SessionWrite> {
    const fresh = folded.applied;
    const made = folded.assessments.length > 0 ? await codec.encode(folded.assessments) : [];
    const expectedVersion = known?.version ?? 0;
    const saved = {
      version: expectedVersion + fresh.length,
      partition: batch.partition,
      offset: (fresh.at(-1) as LoggedEvent).record.offset,
      snapshot: folded.state && snapshot(folded.state),
      pending: folded.state ? [...unpublished(batch, known), ...made.map(({ value }) => value)] : [],
      retiredIds: folded.state ? known?.retiredIds : undefined,
    };
    const eventIds = fresh.map(({ value }) => value.event_id);
    return { ref: session.ref, expectedVersion, eventIds, saved };
  }

  async function begin(batch: Batch): Promise<Rewind | undefined> {
    if (checkpoints.isContiguous(batch)) return undefined;
    // Another worker may have folded the events in between, and the store may since have lost them.
    cache.clear();
    return checkpoints.resumeFromCheckpoint(batch);
  }

  async function apply(batch: Batch, sessions: readonly SessionEvents[]): Promise<Applied | Rewind> {
    // A long batch pays for its loads, and would push its own sessions out before their next turn.
    const isCached = batch.records.length <= CACHED_SESSIONS;
    const result: Applied = {
      outbox: [],
      folds: [],
      hung: [],
      states: [],
      applied: 0,
      duplicate: 0,
      erased: 0,
    };
    const finish = ({ session, seen }: Work, pending: readonly Buffer[], state?: SessionState | null) => {
      if (state) result.states.push([session, state]);
      for (const value of pending) result.outbox.push({ key: session.ref.session_id, value });
      result.duplicate += session.repeats + seen;
    };
    let works: Work[] = sessions.map((session) => ({
      session,
      known: cache.get(session.key),
      fresh: [...session.events.values()],
      seen: 0,
    }));
    let toLoad = works.filter(({ known }) => !known?.state);

    while (works.length > 0) {
      const rewind = toLoad.length > 0 ? await load(batch, toLoad) : undefined;
      if (rewind) return rewind;

      const toFold = works.filter(({ known, fresh }) => known?.state !== null && fresh.length > 0);
      const folds = await foldSessions(
        fold,
        toFold.map(({ session, known, fresh }) => ({
          state: known?.state ?? fold.initial(session.ref),
          events: fresh,
        })),
      );
      const foldOf = new Map(toFold.map((work, index) => [work, folds[index]]));

      const changes = [];
      for (const work of works) {
        const folded = foldOf.get(work);
        for (const { record, value } of folded?.hung ?? []) {
          result.hung.push(hungOn('observer', record));
          work.session.events.delete(value.event_id);
        }
        if (work.known?.state === null) result.erased += work.session.count;
        else if (folded?.applied.length)
          changes.push({ work, folded, write: await prepare(batch, work, folded) });
        else finish(work, unpublished(batch, work.known), work.known?.state);
      }

      const accepted = changes.length > 0 ? await store.save(changes.map(({ write }) => write)) : [];
      works = [];
      for (const [index, { work, write, folded }] of changes.entries()) {
        if (!accepted[index]) {
          works.push(work);
          continue;
        }
        // Few ended sessions go on, and holding them all makes every garbage collection dearer.
        // A save does not look for repeats among retired ids, so a session that has any must be loaded.
        if (folded.state?.ended || !isCached || write.saved.retiredIds) cache.delete(work.session.key);
        else cache.set(work.session.key, knownAs(write.saved, folded.state));
        finish(work, write.saved.pending, folded.state);
        result.applied += write.eventIds.length;
        result.folds.push(folded);
      }
      toLoad = works;
    }
    return result;
  }

  return { begin, apply };
}

function knownAs(
  { version, partition, offset, pending, retiredIds }: SavedSession,
  state: SessionState | null,
): Known {
  // Copied, or each cached session would keep alive the large buffer that its assessments are a slice of.
  return {
    version,
    partition,
    offset,
    state,
    retiredIds,
    pending: pending.map((bytes) => Buffer.from(new Uint8Array(bytes).buffer)),
  };
}

/** The log only moves past an event once its assessments are published, so those from before this batch are. */
function unpublished(batch: Batch, known: Known | undefined): readonly Buffer[] {
  return known && (known.partition !== batch.partition || known.offset >= batch.from) ? known.pending : [];
}
