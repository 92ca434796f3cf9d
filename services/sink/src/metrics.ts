import { Counter, Histogram, type Registry } from 'prom-client';

export type Outcome =
  'stored' | 'repeat' | 'erased' | 'housekeeping' | 'unknown_type' | 'unreadable' | 'refused';
export type Outcomes = Partial<Record<Outcome, number>>;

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
  return async function measure(topic: string, store: () => Promise<Outcomes>): Promise<Outcomes> {
    const stop = seconds.startTimer({ topic });
    const outcomes = await store();
    stop();
    for (const [outcome, count] of Object.entries(outcomes)) records.inc({ topic, outcome }, count);
    return outcomes;
  };
}
