import { setImmediate as nextTurn } from 'node:timers/promises';
import { deriveId, InvalidDataError, nowMicros, sessionKey } from '@trimtab/events';
import type { Delay, Job } from '@trimtab/memory';
import {
  capturedId,
  captureTime,
  type Draft,
  keptEvents,
  loadRows,
  loadTotals,
  readRuns,
  type SessionTotals,
  saved,
} from '@trimtab/memory';
import type { JobContext } from '../options.ts';
import { buildTrajectory } from './build.ts';

const EVENTS_PER_READ = 1000;

function* inGroups(sessions: readonly SessionTotals[]): Generator<SessionTotals[]> {
  const group: SessionTotals[] = [];
  let events = 0;
  for (const [at, session] of sessions.entries()) {
    group.push(session);
    events += keptEvents(session);
    if (events < EVENTS_PER_READ && at < sessions.length - 1) continue;
    yield group.splice(0);
    events = 0;
  }
}

/** One trajectory that cannot be written must not cost the others theirs. */
async function writeEach(context: JobContext, drafts: readonly Draft[]): Promise<void> {
  try {
    await context.write(drafts);
    context.counters.trajectories.inc({ outcome: 'captured' }, drafts.length);
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    if (drafts.length > 1) for (const draft of drafts) await writeEach(context, [draft]);
    else {
      context.counters.trajectories.inc({ outcome: 'failed' });
      context.logger.warn(
        { session_id: drafts[0]?.session_id },
        `could not capture a session: ${error.message}`,
      );
    }
  }
}

/** Captures the sessions that are over and have new events. Gives the jobs of those that have gone on. */
export async function captureSessions(context: JobContext, jobs: readonly Job[]): Promise<Map<Job, Delay>> {
  const { warehouse, captureIdleMs = 0, signal } = context;
  const jobOf = new Map(jobs.map((job) => [sessionKey(job), job]));
  const refOf = (session: SessionTotals) => ({ ...session, trajectory_id: capturedId(session) });
  const sessions = await loadTotals(warehouse, jobs);
  const rowOf = await loadRows(warehouse, sessions.map(refOf));

  const delays = new Map<Job, Delay>();
  const due = sessions.filter((session) => {
    const until = captureTime(session, captureIdleMs);
    if (until > nowMicros()) delays.set(jobOf.get(sessionKey(session)) as Job, { until });
    else return session.event_count > (rowOf(refOf(session))?.revision ?? 0);
    return false;
  });

  for (const group of inGroups(due)) {
    signal.throwIfAborted();
    const drafts: Draft[] = [];
    for (const run of await readRuns(warehouse, group)) {
      const data = buildTrajectory(run);
      const ref = refOf(run.totals);
      const { event_count } = run.totals;
      const event_id = deriveId(ref.trajectory_id, event_count);
      if (data) drafts.push({ ...saved(ref, data, rowOf(ref)), event_count, event_id });
      await nextTurn();
    }
    await writeEach(context, drafts);
  }
  return delays;
}
