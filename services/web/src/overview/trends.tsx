import type { ReactNode } from 'react';
import type { Overview } from '../api/overview.ts';
import type { ListQuery } from '../api/session-list.ts';
import type { RunFigures } from '../api/types.generated.ts';
import { cost, count, dollars, plural, rate, shortDateTime, UNKNOWN } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { sessionsUrl } from '../ui/url.ts';
import { BarChart } from './bar-chart.tsx';
import { ALARMED, UNSUCCESSFUL } from './measures.ts';

const DAY_SECONDS = 86_400;
const day = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric' });
const dayAndYear = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium' });

interface Trend {
  readonly title: string;
  readonly color: `--${string}`;
  /** The filters for the runs behind the figure. */
  readonly runs: ListQuery;
  /** And for those behind a bar, where they differ. */
  readonly barRuns?: ListQuery;
  /** The top of the scale, where that is fixed. */
  readonly max?: number;
  value(figures: RunFigures): number | null;
  format(value: number | null, figures?: RunFigures): string;
  barText(figures: RunFigures): string;
  note(figures: RunFigures, link: (text: string, runs: ListQuery) => ReactNode): ReactNode;
}

const TRENDS: readonly Trend[] = [
  {
    title: 'Runs',
    color: '--series-2',
    runs: {},
    value: ({ runs }) => runs,
    format: count,
    barText: ({ runs }) => plural(runs, 'run'),
    note: ({ runs, judged }, link) =>
      runs > judged && link(`${count(runs - judged)} without an outcome yet`, { outcome: 'unknown' }),
  },
  {
    title: 'Success',
    color: '--series-1',
    runs: { outcome: 'success' },
    barRuns: UNSUCCESSFUL,
    max: 1,
    value: ({ success_rate }) => success_rate,
    format: rate,
    barText: ({ success_rate, judged }) =>
      judged ? `${rate(success_rate)} of ${count(judged)}` : 'no outcome',
    note: ({ judged, successes }, link) =>
      judged > 0 && link(`${count(judged - successes)} of ${count(judged)} did not succeed`, UNSUCCESSFUL),
  },
  {
    title: 'Cost',
    color: '--series-2',
    runs: { sort: 'cost' },
    value: ({ cost_usd }) => cost_usd,
    format: (value, figures) => cost(value, figures?.unpriced_calls ?? 0),
    barText: ({ cost_usd, unpriced_calls }) =>
      cost_usd === null ? 'no priced call' : cost(cost_usd, unpriced_calls),
    note: ({ cost_per_run, unpriced_calls, priced, runs }) =>
      [
        cost_per_run !== null &&
          `${dollars(cost_per_run)} a run${priced < runs ? `, of ${count(priced)} with a price` : ''}`,
        unpriced_calls > 0 && `${plural(unpriced_calls, 'call')} unpriced`,
      ]
        .filter(Boolean)
        .join(', '),
  },
  {
    title: 'Runs with an alarm',
    color: '--caution-mark',
    runs: ALARMED,
    value: ({ alarmed }) => alarmed,
    format: count,
    barText: ({ alarmed, runs }) => `${count(alarmed)} of ${count(runs)}`,
    note: ({ alarm_rate, alarms }) => `${rate(alarm_rate)} of runs, ${plural(alarms, 'alarm')}`,
  },
];

function whenOf({ since, until }: Overview['buckets'][number], stepSeconds: number): string {
  if (stepSeconds < DAY_SECONDS) return `${shortDateTime(since)}–${shortDateTime(until).slice(-5)}`;
  // Where the clocks have changed since, a day's bounds are an hour off midnight.
  const margin = Math.min(3_600_001, (Date.parse(until) - Date.parse(since)) / 2);
  const [first, last] = [Date.parse(since) + margin, Date.parse(until) - margin];
  return (new Date(first).getFullYear() === new Date().getFullYear() ? day : dayAndYear).formatRange(
    first,
    last,
  );
}

function TrendCard({ trend, overview, filters }: { trend: Trend; overview: Overview; filters: ListQuery }) {
  const { since, until, total, before, buckets, step_seconds } = overview;
  const link = (text: string, runs: ListQuery) => (
    <Link to={sessionsUrl({ ...filters, since, until, ...runs })}>{text}</Link>
  );
  const bars = buckets.map((bucket) => ({
    value: bucket.figures.runs > 0 ? trend.value(bucket.figures) : null,
    when: whenOf(bucket, step_seconds),
    text: trend.barText(bucket.figures),
    url: sessionsUrl({
      ...filters,
      since: bucket.since,
      until: bucket.until,
      ...(trend.barRuns ?? trend.runs),
    }),
  }));
  const max = trend.max ?? Math.max(0, ...bars.map(({ value }) => value ?? 0));
  const [value, earlier] = [trend.value(total), trend.value(before)];
  return (
    <section className="panel trend" aria-label={trend.title}>
      <h2>{trend.title}</h2>
      <div className="trend-figure">
        <span className="trend-value">
          {value === null ? UNKNOWN : link(trend.format(value, total), trend.runs)}
        </span>
        {before.runs > 0 && earlier !== null && (
          <span className="figure-note" title="In the period of the same length before this one">
            was {trend.format(earlier, before)}
          </span>
        )}
      </div>
      <p className="figure-note">{trend.note(total, link)}</p>
      <BarChart
        label={trend.title}
        bars={bars}
        top={[max, trend.format(max)]}
        ends={[shortDateTime(since), shortDateTime(until)]}
        color={trend.color}
      />
    </section>
  );
}

export function Trends({ overview, filters }: { overview: Overview; filters: ListQuery }) {
  return (
    <div className="trends">
      {TRENDS.map((trend) => (
        <TrendCard key={trend.title} trend={trend} overview={overview} filters={filters} />
      ))}
    </div>
  );
}
