import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { type Batch, type Consumer, deadLetter, type Guard, type Log } from '@trimtab/log';
import type { Fold } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { createApplier } from './apply.ts';
import { Checkpoints, type Rewind } from './checkpoints.ts';
import { createReporter } from './report.ts';
import { splitBySession } from './sessions.ts';
import { timersFor } from './timers.ts';

export interface ObserverOptions {
  readonly log: Log;
  readonly guard?: Guard;
  readonly state: StateStore;
  readonly fold: Fold;
  readonly logger: Logger;
  readonly metrics: Registry;
}

/** Each is held twice, as state and as a snapshot, until the batch is saved. */
const SESSIONS_PER_BATCH = 1500;

/** Folds the events topic into session state, and publishes the assessments. */
export function startObserver({
  log,
  guard,
  state,
  fold,
  logger,
  metrics,
}: ObserverOptions): Promise<Consumer> {
  const events = createEventCodec(log.schemas);
  const checkpoints = new Checkpoints(state);
  const apply = createApplier(fold, state, createAssessmentCodec(log.schemas), checkpoints);
  const report = createReporter(logger, metrics);

  async function onBatch(batch: Batch): Promise<Rewind | undefined> {
    const decoded = await events.decode(batch.records);
    const { sessions, housekeeping } = splitBySession(decoded.accepted);

    // A crash after this save leaves the assessments in the state. The batch comes again, its events are
    // found to be repeats, and the assessments are published then.
    const result = await apply(batch, sessions);
    if ('rewindTo' in result) return report.rewind(batch, result);

    // A crash after these appends repeats them, with the same ids.
    if (result.outbox.length > 0) await log.append('assessments', result.outbox);
    await deadLetter(log, 'events', [...decoded.rejected, ...result.hung]);

    // If the store has lost writes meanwhile, the batch comes again and finds out how many.
    const timers = timersFor(fold, result.states);
    const [, advanced] = await Promise.all([
      timers.length > 0 && state.timers.set(batch.partition, timers),
      checkpoints.advance(batch),
    ]);
    if (!advanced) return { rewindTo: batch.from };
    report.batch(batch, decoded, housekeeping, result);
    return undefined;
  }

  // One partition is folded while another's save and assessments are on their way.
  return log.consume({
    topics: ['events'],
    group: 'observer',
    start: 'earliest',
    concurrency: 2,
    maxKeys: SESSIONS_PER_BATCH,
    onBatch: guard?.(onBatch) ?? onBatch,
  });
}
