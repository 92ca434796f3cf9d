import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

export function createMetrics(registry: Registry) {
  const registers = [registry];
  return {
    records: new Counter({
      name: 'trimtab_observer_records_total',
      help: 'Records read, by what became of them.',
      labelNames: ['outcome', 'reason'],
      registers,
    }),
    assessments: new Counter({
      name: 'trimtab_assessments_total',
      help: 'Assessments made.',
      labelNames: ['observer_name', 'severity'],
      registers,
    }),
    failures: new Counter({
      name: 'trimtab_observer_failures_total',
      help: 'Times that an observer threw.',
      labelNames: ['observer_name'],
      registers,
    }),
    rewinds: new Counter({
      name: 'trimtab_observer_rewinds_total',
      help: 'Times that a partition was read again because session state was behind the log.',
      registers,
    }),
    lag: new Gauge({
      name: 'trimtab_observer_lag_records',
      help: 'Records still to be read after the last batch.',
      labelNames: ['partition'],
      registers,
    }),
    latency: new Histogram({
      name: 'trimtab_event_to_assessment_seconds',
      help: "From the append of a batch's oldest event until the batch's assessments are published.",
      buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
      registers,
    }),
  };
}
