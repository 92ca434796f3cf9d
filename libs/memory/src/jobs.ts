import { randomUUID } from 'node:crypto';
import { type Micros, nowMicros, OutageError, type SessionRef } from '@trimtab/events';
import { type Warehouse, WarehouseError } from '@trimtab/warehouse';
import { eraseAgain } from './trajectory-writer.ts';

// Claims only save work. Should two curators do one job, the second result changes nothing or replaces the first.

const LEASE_MS = 30_000;
const RENEW_MS = 10_000;
const FIRST_RETRY_MS = 5000;
const MAX_RETRY_MS = 3_600_000;
const MAX_DEATHS = 3;
const SET_ASIDE_MS = 30 * 86_400_000;
/** Above every step of a job that is under way, so that it outranks a claim made at the same time. */
const DONE_STEP = 2 ** 24 - 1;

export interface NewJob extends SessionRef {
  /** The trajectory to process, or empty to capture the session. */
  readonly trajectory_id: string;
  readonly due_at: Micros;
}

export interface Job extends NewJob {
  readonly queued_at: Micros;
  readonly step: number;
  readonly failures: number;
  /** Claims in a row that ended without a result, because the curator died. */
  readonly deaths: number;
  readonly owner: string;
}

/** What is to become of a job that was not finished. */
export type Delay =
  { readonly until: Micros } | { readonly failed: true; readonly atLeastMs?: number | undefined };

export type JobKind = 'capture' | 'process';
export const kindOf = ({ trajectory_id }: NewJob): JobKind => (trajectory_id ? 'process' : 'capture');
const CONDITIONS = { capture: "trajectory_id = ''", process: "trajectory_id != ''" };

const SELECT_OPEN = `SELECT project, session_id, trajectory_id, queued_at, step, failures, deaths, owner,
  toUnixTimestamp64Micro(due_at) AS due_at FROM curator_jobs FINAL WHERE NOT done`;

const inMs = (ms: number) => nowMicros() + Math.round(ms * 1000);

/** A job that is queued again starts afresh, even if a curator has the old one in hand. */
export function queueJobs(warehouse: Warehouse, jobs: readonly NewJob[]): Promise<void> {
  return warehouse.insert(
    'curator_jobs',
    jobs.map(({ project, session_id, trajectory_id, due_at }) => ({
      project,
      session_id,
      trajectory_id,
      due_at,
    })),
  );
}

export async function nextDue(warehouse: Warehouse, kind: JobKind): Promise<Micros> {
  const [next] = await warehouse.query<{ due: Micros | null }>(
    `SELECT minOrNull(due_at) AS due FROM (${SELECT_OPEN} AND ${CONDITIONS[kind]})`,
  );
  return next?.due ?? Number.POSITIVE_INFINITY;
}

async function claim(warehouse: Warehouse, due: readonly Job[]): Promise<Job[]> {
  const owner = randomUUID();
  await warehouse.insert(
    'curator_jobs',
    due.map((job) => ({
      ...job,
      step: job.step + 1,
      deaths: Math.min(job.deaths, MAX_DEATHS) + 1,
      owner,
      due_at: inMs(LEASE_MS),
    })),
  );
  return warehouse.query<Job>(
    `${SELECT_OPEN} AND owner = {owner:String} AND session_id IN {sessions:Array(String)}`,
    { owner, sessions: due.map(({ session_id }) => session_id) },
  );
}

function afterWork(job: Job, step: number, delay: Delay | undefined) {
  if (!delay) return { ...job, step: DONE_STEP, due_at: nowMicros(), done: true };
  if ('until' in delay) return { ...job, step, due_at: delay.until, done: false };
  const waitMs = Math.max(FIRST_RETRY_MS * 2 ** job.failures, delay.atLeastMs ?? 0);
  return {
    ...job,
    step,
    failures: job.failures + 1,
    due_at: inMs(Math.min(waitMs, MAX_RETRY_MS)),
    done: false,
  };
}

export interface JobBatch {
  readonly kind: JobKind;
  readonly size: number;
  /** Only jobs that were due by this time are taken. */
  readonly asOf: Micros;
  /** Gives the jobs that it did not finish. */
  work(jobs: readonly Job[]): Promise<ReadonlyMap<Job, Delay>>;
  /** Told of a job that has killed the curator too often. It is not tried again until it is queued anew. */
  onSetAside?(job: Job): void;
}

/** Claims some due jobs, works on them and records what came of each. */
export async function runBatch(warehouse: Warehouse, batch: JobBatch): Promise<void> {
  const { kind, size, asOf, work } = batch;
  // In random order, so that curators that wake together mostly claim different jobs.
  const due = await warehouse.query<Job>(
    `SELECT * FROM (${SELECT_OPEN} AND ${CONDITIONS[kind]})
     WHERE due_at <= {asOf:Int64} ORDER BY deaths DESC, failures, rand() LIMIT {size:UInt32}`,
    { asOf, size },
  );
  if (due.length === 0) return;
  // A job that was in hand at a death is tried alone, so that the others are not blamed for the next.
  const jobs = await claim(warehouse, due[0]?.deaths ? due.slice(0, 1) : due);
  let steps = 0;
  const record = (delayOf: (job: Job) => Delay | undefined, changes: Partial<Job> = {}) => {
    steps++;
    return warehouse.insert(
      'curator_jobs',
      jobs.map((job) => afterWork({ ...job, ...changes }, job.step + steps, delayOf(job))),
    );
  };
  if (jobs[0] && jobs[0].deaths > MAX_DEATHS) {
    await record(() => ({ until: inMs(SET_ASIDE_MS) }));
    return batch.onSetAside?.(jobs[0]);
  }
  // If a renewal fails, the lease runs out and another curator may take over.
  const renewing = setInterval(() => record(() => ({ until: inMs(LEASE_MS) })).catch(() => {}), RENEW_MS);
  let delays: ReadonlyMap<Job, Delay> | undefined;
  let survives = true;
  try {
    delays = await work(jobs);
  } catch (error) {
    survives =
      error instanceof OutageError ||
      error instanceof WarehouseError ||
      (error as Error).name === 'AbortError';
    throw error;
  } finally {
    clearInterval(renewing);
    await record((job) => (delays ? delays.get(job) : { until: nowMicros() }), survives ? { deaths: 0 } : {});
    await eraseAgain(warehouse, due);
  }
}

/** Queues what was stored while background processing was off, or embedded by another model. */
export function queueUnprocessed(warehouse: Warehouse, model: string): Promise<void> {
  return warehouse.command(
    `INSERT INTO curator_jobs (project, session_id, trajectory_id, due_at)
     SELECT project, session_id, trajectory_id, now64(6) FROM stored_trajectories FINAL
     WHERE NOT deleted AND (processed_by = '' OR ({model:String} != '' AND embedding_model != {model:String}))
       AND (project, trajectory_id) NOT IN (SELECT project, trajectory_id FROM curator_jobs FINAL WHERE NOT done)`,
    { model },
  );
}
