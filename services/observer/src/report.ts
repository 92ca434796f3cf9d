import type { Event } from '@trimtab/events';
import type { Decoded } from '@trimtab/events/avro';
import type { Batch, StoredRecord } from '@trimtab/log';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Applied } from './apply.ts';
import type { Rewind } from './checkpoints.ts';
import { createMetrics } from './metrics.ts';

const FAILURE_LOG_INTERVAL_MS = 60_000;

/** Turns what the worker did into metrics and log lines. */
export function createReporter(logger: Logger, registry: Registry) {
  const metrics = createMetrics(registry);
  const failureLoggedAtMs = new Map<string, number>();

  function count(outcome: string, reason: string, records: number): void {
    if (records > 0) metrics.records.inc({ outcome, reason }, records);
  }

  function observerFailed(observer_name: string, message: string): void {
    metrics.failures.inc({ observer_name });
    // A broken observer tends to throw on every call.
    if (Date.now() - (failureLoggedAtMs.get(observer_name) ?? 0) < FAILURE_LOG_INTERVAL_MS) return;
    failureLoggedAtMs.set(observer_name, Date.now());
    logger.error({ observer_name, problem: message }, 'an observer threw; the others go on');
  }

  return {
    rewind({ partition, from }: Batch, rewind: Rewind): Rewind {
      if (rewind.rewindTo === from) return rewind;
      metrics.rewinds.inc();
      logger.warn(
        { partition, from, to: rewind.rewindTo },
        'session state is behind the log; folding it again',
      );
      if (rewind.rewindTo === 0)
        logger.warn(
          'if retention has dropped an erasure from the log, "trimtab rebuild --only state" restores it',
        );
      return rewind;
    },

    lag({ partition, end, next }: Batch): void {
      metrics.lag.set({ partition }, Math.max(0, end - next));
    },

    slice(batch: Batch, decoded: Decoded<Event, StoredRecord>, housekeeping: number, result: Applied): void {
      count('applied', '', result.applied);
      count('duplicate', '', result.duplicate);
      count('dropped', 'erased_session', result.erased);
      count('dropped', 'housekeeping', housekeeping);
      count('dropped', 'unknown_type', decoded.passedOver);
      const refusals = [...decoded.rejected, ...result.hung];
      for (const { reason } of refusals) count('dead_lettered', reason, 1);
      const [first] = refusals;
      if (first) {
        const where = { partition: batch.partition, offset: first.record.offset };
        logger.warn(
          { ...where, reason: first.reason, records: refusals.length },
          'records were dead-lettered',
        );
      }
      for (const { assessments, failures } of result.folds) {
        for (const { observer_name, severity } of assessments)
          metrics.assessments.inc({ observer_name, severity });
        for (const { observer_name, message } of failures) observerFailed(observer_name, message);
      }
      const oldest = batch.records[0];
      if (oldest && result.outbox.length > 0)
        metrics.latency.observe(Math.max(0, Date.now() - oldest.timestampMs) / 1000);
    },
  };
}
