import type { Batch } from '@trimtab/log';
import type { Logger } from 'pino';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

export type Outcome =
  'stored' | 'repeat' | 'erased' | 'housekeeping' | 'unknown_type' | 'unreadable' | 'refused' | 'hung';
export type Outcomes = Partial<Record<Outcome, number>>;

/** Stores a batch, and says what became of each slice as it is stored. */
export type Store = (batch: Batch, onStored: (outcomes: Outcomes) => void) => Promise<void>;

/** A partition with a lag gets batch after batch, so one that has had none for this long is another sink's now. */
const LAG_LIFETIME_MS = 180_000;

export function createSinkMetrics(registry: Registry) {
  const records = new Counter({
    name: 'trimtab_sink_records_total',
    help: 'Records that the sink has read, by what became of them.',
    labelNames: ['topic', 'outcome'],
    registers: [registry],
  });
  const seconds = new Histogram({
    name: 'trimtab_sink_batch_seconds',
    help: 'How long a batch took to store.',
    labelNames: ['topic'],
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
    registers: [registry],
  });
  const lags = new Map<string, { topic: string; partition: number; lag: number; at: number }>();
  new Gauge({
    name: 'trimtab_sink_lag_records',
    help: 'Records of a partition that the sink has yet to store.',
    labelNames: ['topic', 'partition'],
    registers: [registry],
    collect() {
      this.reset();
      for (const { topic, partition, lag, at } of lags.values())
        this.set({ topic, partition }, performance.now() - at < LAG_LIFETIME_MS ? lag : 0);
    },
  });

  return async function measure(batch: Batch, store: Store): Promise<Outcomes> {
    const { topic, partition, end } = batch;
    const noteLag = (next: number) =>
      lags.set(`${topic} ${partition}`, {
        topic,
        partition,
        lag: Math.max(0, end - next),
        at: performance.now(),
      });
    noteLag(batch.from);
    const stop = seconds.startTimer({ topic });
    const totals: Outcomes = {};
    await store(batch, (outcomes) => {
      for (const [outcome, count] of Object.entries(outcomes) as [Outcome, number][]) {
        records.inc({ topic, outcome }, count);
        totals[outcome] = (totals[outcome] ?? 0) + count;
      }
    });
    stop();
    noteLag(batch.next);
    return totals;
  };
}

const SPLIT_LOG_INTERVAL_MS = 60_000;
const SPLIT_REMEDY = "Key each record by its session_id, and set librdkafka's partitioner=murmur2_random";

export function createSplitReporter(registry: Registry, logger: Logger) {
  const records = new Counter({
    name: 'trimtab_sink_split_session_records_total',
    help: `Records of sessions that come by more than one partition. ${SPLIT_REMEDY}.`,
    registers: [registry],
  });
  let quietUntilMs = 0;
  return function reportSplit(session_id: string, count: number): void {
    records.inc(count);
    if (performance.now() < quietUntilMs) return;
    quietUntilMs = performance.now() + SPLIT_LOG_INTERVAL_MS;
    logger.warn(
      { session_id },
      `a session is split over partitions. Its totals are right, but its order is lost, so feedback and search may miss some of it. ${SPLIT_REMEDY}`,
    );
  };
}
