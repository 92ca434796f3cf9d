import type { Batch } from '@trimtab/log';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

export type Outcome =
  'stored' | 'repeat' | 'erased' | 'housekeeping' | 'unknown_type' | 'unreadable' | 'refused';
export type Outcomes = Partial<Record<Outcome, number>>;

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

  return async function measure(batch: Batch, store: () => Promise<Outcomes>): Promise<Outcomes> {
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
    const outcomes = await store();
    stop();
    noteLag(batch.next);
    for (const [outcome, count] of Object.entries(outcomes)) records.inc({ topic, outcome }, count);
    return outcomes;
  };
}
