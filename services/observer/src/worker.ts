import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import {
  type Batch,
  type Consumer,
  createSlicer,
  deadLetter,
  type Guard,
  LONG_BATCHES,
  type Log,
  type StoredRecord,
} from '@trimtab/log';
import type { Fold } from '@trimtab/observers';
import type { StateStore, Timer } from '@trimtab/state';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { createApplier } from './apply.ts';
import { Checkpoints, type Rewind } from './checkpoints.ts';
import { createReporter } from './report.ts';
import { splitBySession } from './sessions.ts';
import { endingsFor, timersFor } from './timers.ts';

export interface ObserverOptions {
  readonly log: Log;
  readonly guard?: Guard;
  readonly state: StateStore;
  readonly fold: Fold;
  readonly logger: Logger;
  readonly metrics: Registry;
}

/** Small, so that a slice's decoded events and states are garbage before a collection has to copy them. */
const SLICE = { sessions: 256, bytes: 512 * 1024 };

/** What the slices of one batch leave to be done. */
interface Outcome {
  readonly rewinds: number[];
  readonly timers: Timer[];
  readonly endings: Timer[];
}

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
  const applier = createApplier(fold, state, createAssessmentCodec(log.schemas), checkpoints);
  const forEachSlice = createSlicer(events, SLICE);
  const report = createReporter(logger, metrics);

  async function onSlice(batch: Batch, records: readonly StoredRecord[], outcome: Outcome): Promise<void> {
    if (outcome.rewinds.length > 0) return;
    const decoded = await events.decode(records);
    const { sessions, housekeeping } = splitBySession(decoded.accepted);

    // A crash after this save leaves the assessments in the state. The batch comes again, its events are
    // found to be repeats, and the assessments are published then.
    const result = await applier.apply(batch, sessions);
    if ('rewindTo' in result) return void outcome.rewinds.push(result.rewindTo);

    // A crash after these appends repeats them, with the same ids.
    if (result.outbox.length > 0) await log.append('assessments', result.outbox);
    await deadLetter(log, 'events', [...decoded.rejected, ...result.hung]);

    outcome.timers.push(...timersFor(fold, result.states));
    outcome.endings.push(...endingsFor(result.states));
    report.slice(batch, decoded, housekeeping, result);
  }

  async function onBatch(batch: Batch): Promise<Rewind | undefined> {
    const rewind = await applier.begin(batch);
    if (rewind) return report.rewind(batch, rewind);
    const outcome: Outcome = { rewinds: [], timers: [], endings: [] };
    await forEachSlice(batch.records, (records) => onSlice(batch, records, outcome));
    const { rewinds, timers, endings } = outcome;
    if (rewinds.length > 0) return report.rewind(batch, { rewindTo: Math.min(...rewinds) });

    // If the store has lost writes meanwhile, the batch comes again and finds out how many.
    const [, , advanced] = await Promise.all([
      timers.length > 0 && state.timers.set(batch.partition, timers),
      endings.length > 0 && state.endings.set(batch.partition, endings),
      checkpoints.advance(batch),
    ]);
    if (!advanced) return { rewindTo: batch.from };
    report.lag(batch);
    return undefined;
  }

  // One partition is folded while another's save and assessments are on their way.
  return log.consume({
    topics: ['events'],
    group: 'observer',
    start: 'earliest',
    concurrency: 2,
    ...LONG_BATCHES,
    onBatch: guard?.(onBatch) ?? onBatch,
  });
}
