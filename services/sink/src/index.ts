import { type BatchHandler, type Consumer, LONG_BATCHES } from '@trimtab/log';
import { createSinkMetrics, createSplitReporter } from './metrics.ts';
import type { SinkOptions } from './options.ts';
import { createAssessmentStore } from './store-assessments.ts';
import { createEventStore } from './store-events.ts';

export type { SinkOptions };

export const SINK_GROUP = 'sink';

/** Copies events and assessments from the log into the warehouse, masked, priced and counted once. */
export function startSink(options: SinkOptions): Promise<Consumer> {
  const measure = createSinkMetrics(options.metrics);
  const storeEvents = createEventStore(options, createSplitReporter(options.metrics, options.logger));
  const storeAssessments = createAssessmentStore(options);
  const onBatch: BatchHandler = async (batch) => {
    const { topic, partition } = batch;
    const store = topic === 'events' ? storeEvents : storeAssessments;
    const { refused, hung } = await measure(batch, store);
    if (refused)
      options.logger.warn({ topic, partition, refused }, 'ClickHouse refused rows; see dead letters');
    if (hung) options.logger.warn({ topic, partition, hung }, 'masking hung on records; see dead letters');
    return undefined;
  };
  return options.log.consume({
    topics: ['events', 'assessments'],
    group: SINK_GROUP,
    start: 'earliest',
    lingerMs: options.lingerMs ?? 100,
    // One partition's rows are made while ClickHouse writes another's.
    concurrency: 2,
    ...LONG_BATCHES,
    onBatch: options.guard?.(onBatch) ?? onBatch,
  });
}
