import { type Event, HOUSEKEEPING_TYPES, nowMicros, OutageError, sessionKey } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { type Batch, type BatchHandler, type Consumer, waitUntilRead } from '@trimtab/log';
import {
  applyChanges,
  type Change,
  captureTime,
  createWriter,
  eraseAgain,
  indexTurns,
  insertDeletions,
  isChange,
  loadTotals,
  type NewJob,
  queueJobs,
  type Turn,
} from '@trimtab/memory';
import { burstWaiter } from './bursts.ts';
import { followFailures } from './lessons.ts';
import { informLiveSessions } from './live-sessions.ts';
import type { Counters } from './metrics.ts';
import { CURATOR_GROUP, type CuratorOptions } from './options.ts';
import { applyVerdicts } from './verdicts.ts';

const LINGER_MS = 500;
/** A batch is decoded in one go, on a thread that the sink may share. */
const LOCAL_BATCH = 2048;
const SINK_WAIT_MS = 20_000;

interface Follower {
  readonly counters: Counters;
  readonly signal: AbortSignal;
  onQueued(job: NewJob): void;
}

/** Applies trajectories' events, indexes and learns from new turns, and queues captures and processing. */
export function followLog(
  options: CuratorOptions,
  { counters, signal, onQueued }: Follower,
): Promise<Consumer> {
  const { log, warehouse, mask, captureIdleMs, processInBackground } = options;
  const codec = createEventCodec(log.schemas);
  const onTurns = followFailures(options);
  const append = async (events: readonly Event[]) => log.append('events', await codec.encode(events));
  const write = createWriter({ warehouse, mask, append });
  const inform = informLiveSessions(options, append);
  const waitOutBurst = options.localMode ? burstWaiter(log, signal) : undefined;

  /** Turns are read from the warehouse, where the sink has masked and numbered them and dropped the repeats. */
  async function waitForSink({ partition, next }: Batch): Promise<void> {
    const goal = { group: 'sink', topic: 'events', spans: [{ partition, start: 0, end: next }] } as const;
    if (!(await waitUntilRead(log, goal, { maxMs: SINK_WAIT_MS, signal })))
      throw new OutageError('The sink', 'it has yet to store the events that the curator has read');
  }

  /** Processing on request may have found the embedding model out of reach. */
  const needsProcessing = (change: Change) =>
    change.type === 'trajectory_saved' ||
    (change.type === 'trajectory_processed' && !!options.models.embedder && change.embedding.length === 0);

  const onHung = ({ session_id, turn_idx }: Turn) =>
    options.logger.warn({ session_id, turn_idx }, 'indexing hung on a turn, so a search will not find it');

  async function handle(batch: Batch): Promise<undefined> {
    // The observer worker dead-letters what cannot be read.
    const events = (await codec.decode(batch.records)).accepted.map(({ value }) => value);
    const changes = events.filter(isChange);
    await applyChanges(warehouse, changes, mask);
    await applyVerdicts(warehouse, write, events);
    await insertDeletions(
      warehouse,
      events.filter((event) => event.type === 'lesson_deleted'),
    );

    const ofRuns = events.filter(({ type }) => !HOUSEKEEPING_TYPES.has(type));
    const sessions = await loadTotals(warehouse, [
      ...new Map(ofRuns.map((ref) => [sessionKey(ref), ref])).values(),
    ]);
    await inform(ofRuns, sessions);
    counters.turns.inc(await indexTurns(warehouse, sessions, { signal, onHung, onTurns }));

    const now = nowMicros();
    const jobs: NewJob[] = [];
    for (const change of processInBackground ? changes : [])
      if (needsProcessing(change)) jobs.push({ ...change, due_at: now });
    if (captureIdleMs !== undefined)
      for (const session of sessions)
        jobs.push({
          ...session,
          trajectory_id: '',
          due_at: Math.max(now, captureTime(session, captureIdleMs)),
        });
    await queueJobs(warehouse, jobs);
    for (const job of jobs) onQueued(job);

    // The sink is ahead, and may have erased a session while this batch or an earlier one was being written.
    await eraseAgain(warehouse, [...jobs, ...events.filter(({ type }) => type === 'session_erased')]);
  }

  /** A stop cuts the work short, and the batch comes again at the next start. */
  const unlessStopping = (batch: Batch) => (error: unknown) => {
    if (!signal.aborted) throw error;
    return { rewindTo: batch.from };
  };
  const unguarded: BatchHandler = (batch) => handle(batch).catch(unlessStopping(batch));
  const guarded = options.guard?.(unguarded) ?? unguarded;

  async function onBatch(batch: Batch) {
    // The waits are outside the guard, so that another worker's crash is not laid to this batch.
    await waitOutBurst?.();
    await waitForSink(batch);
    return guarded(batch);
  }

  return log.consume({
    topics: ['events'],
    group: CURATOR_GROUP,
    start: 'earliest',
    lingerMs: LINGER_MS,
    maxRecords: options.localMode ? LOCAL_BATCH : undefined,
    onBatch: (batch) => onBatch(batch).catch(unlessStopping(batch)),
  });
}
