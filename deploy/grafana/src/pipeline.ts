import { dashboard, metric } from './panels.ts';

const rate = (series: string) => `rate(${series}[$__rate_interval])`;
const quantile = (share: number, histogram: string) =>
  `histogram_quantile(${share}, sum by (le) (${rate(`${histogram}_bucket`)}))`;
const quantiles = (histogram: string) => ({ p50: quantile(0.5, histogram), p99: quantile(0.99, histogram) });

export const pipeline = dashboard('pipeline', 'Pipeline', [
  metric('Events a second', 'short', {
    'taken in by the api': `sum(${rate('trimtab_intake_events_total')})`,
    'read by the observer': `sum(${rate('trimtab_observer_records_total')})`,
    'read by the sink': `sum(${rate('trimtab_sink_records_total{topic="events"}')})`,
  }),
  metric('Lag', 'short', {
    observer: 'sum(trimtab_observer_lag_records)',
    sink: 'sum(trimtab_sink_lag_records)',
  }).description('Records in the log that have yet to be read.'),
  metric('From event to assessment', 's', quantiles('trimtab_event_to_assessment_seconds')),
  metric('Time to store a batch', 's', quantiles('trimtab_sink_batch_seconds')),
  metric('Dead letters a second', 'short', {
    '{{reason}}': `sum by (reason) (${rate('trimtab_observer_records_total{outcome="dead_lettered"}')})`,
    'refused by ClickHouse': `sum(${rate('trimtab_sink_records_total{outcome="refused"}')})`,
    'unreadable assessments': `sum(${rate('trimtab_sink_records_total{topic="assessments",outcome="unreadable"}')})`,
  }).description('`trimtab dead-letters` lists them.'),
  metric('Requests a second, by status', 'short', {
    '{{status}}': `sum by (status) (${rate('trimtab_http_request_duration_seconds_count')})`,
  }),
]).time({ from: 'now-1h', to: 'now' });
