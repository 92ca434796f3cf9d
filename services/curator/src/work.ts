import { setTimeout as sleep } from 'node:timers/promises';
import { type Micros, nowMicros, OutageError } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { waitUntilRead } from '@trimtab/log';
import { createWriter, type Job, type JobKind, nextDue, queueUnprocessed, runBatch } from '@trimtab/memory';
import { captureSessions } from './capture/index.ts';
import type { Counters } from './metrics.ts';
import { CURATOR_GROUP, type CuratorOptions } from './options.ts';
import { processJobs } from './process-jobs.ts';

/** Jobs that another curator queued, or left when it died, are found within this time. */
const MAX_REST_MS = 30_000;
const MIN_REST_MS = 20;
const OUTAGE_PAUSE_MS = 2000;
const ALARMS_WAIT_MS = 30_000;
const CAPTURE_BATCH = 128;
const PROCESS_BATCH = 64;
const MODEL_BATCH = 8;

/** Does the jobs of one kind as they fall due, so that a slow model holds up no capture. */
export function startWork(kind: JobKind, options: CuratorOptions, counters: Counters, signal: AbortSignal) {
  const { log, warehouse, mask, logger, models } = options;
  const codec = createEventCodec(log.schemas);
  const write = createWriter({
    warehouse,
    mask,
    append: async (events) => log.append('events', await codec.encode(events)),
  });
  let warning = '';
  function warn(message: string): void {
    if (message !== warning) logger.warn(message);
    warning = message;
  }
  const context = { ...options, write, counters, signal, warn };
  let outage: string | undefined;
  let wakeAt = Number.POSITIVE_INFINITY;
  let rest = new AbortController();
  let asOf = 0;

  /** After a rebuild, what was captured, processed or deleted before is still to come in the log. */
  async function prepare(): Promise<void> {
    await waitUntilRead(
      log,
      { group: CURATOR_GROUP, topic: 'events' },
      { maxMs: Number.POSITIVE_INFINITY, signal },
    );
    if (kind === 'process') await queueUnprocessed(warehouse, models.embedder?.model ?? '');
  }

  /** An outcome weighs the session's alarms, which reach the warehouse by way of the observer. */
  async function waitForAlarms(): Promise<void> {
    for (const [group, topic] of [
      ['observer', 'events'],
      ['sink', 'assessments'],
    ] as const) {
      if (!(await waitUntilRead(log, { group, topic }, { maxMs: ALARMS_WAIT_MS, signal })))
        logger.warn(`the ${group} is behind, so the next outcomes may not weigh every alarm`);
    }
  }

  async function restUntil(due: Micros): Promise<void> {
    wakeAt = Math.min(wakeAt, due, nowMicros() + MAX_REST_MS * 1000);
    do {
      rest = new AbortController();
      const restMs = Math.max(MIN_REST_MS, (wakeAt - nowMicros()) / 1000);
      await sleep(restMs, undefined, { signal: rest.signal }).catch(() => {});
    } while (nowMicros() < wakeAt && !signal.aborted);
  }

  function onSetAside({ session_id, trajectory_id }: Job): void {
    counters.trajectories.inc({ outcome: 'failed' });
    logger.error(
      { session_id, trajectory_id },
      `the curator died again and again on this ${kind} job, and sets it aside`,
    );
  }

  async function step(): Promise<void> {
    wakeAt = Number.POSITIVE_INFINITY;
    const due = await nextDue(warehouse, kind);
    const now = nowMicros();
    if (signal.aborted) return;
    if (due > now) return restUntil(due);
    if (kind === 'process') {
      const size = models.writer ? MODEL_BATCH : PROCESS_BATCH;
      return runBatch(warehouse, {
        kind,
        size,
        asOf: now,
        onSetAside,
        work: (jobs) => processJobs(context, jobs),
      });
    }
    if (due > asOf) {
      await waitForAlarms();
      asOf = now;
    }
    await runBatch(warehouse, {
      kind,
      size: CAPTURE_BATCH,
      asOf,
      onSetAside,
      work: (jobs) => captureSessions(context, jobs),
    });
  }

  async function run(): Promise<void> {
    signal.addEventListener('abort', () => rest.abort());
    for (let prepared = false; !signal.aborted; ) {
      try {
        if (!prepared) await prepare();
        prepared = true;
        await step();
        outage = undefined;
      } catch (error) {
        if (signal.aborted) return;
        if (!(error instanceof OutageError)) throw error;
        if (outage !== error.message) logger.warn({ store: error.store }, error.message);
        outage = error.message;
        await sleep(OUTAGE_PAUSE_MS, undefined, { signal }).catch(() => {});
      }
    }
  }

  return {
    done: run(),
    problem: () => outage,
    wake(due_at: Micros): void {
      if (due_at >= wakeAt) return;
      wakeAt = due_at;
      rest.abort();
    },
  };
}
