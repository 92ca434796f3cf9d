import { queryString } from '../api/client.ts';
import type { Overview } from '../api/overview.ts';
import { type ListQuery, useFacets } from '../api/session-list.ts';
import { type GroupFilters, keyWord, narrowed } from '../filters/groups.tsx';
import { Legend } from '../ui/bars.tsx';
import { Select } from '../ui/choice.tsx';
import { cost, count, decimal, dollars, rate, UNKNOWN, words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { sessionsUrl, useSettings } from '../ui/url.ts';
import { ALARMED, UNSUCCESSFUL } from './measures.ts';

type Group = Overview['groups'][number];

const SERIES = [
  { label: 'Succeeded', color: '--series-1' },
  { label: 'Did not', color: '--warning-mark' },
  { label: 'No outcome', color: '--line-strong' },
] as const;

/** The figures beside it say the same for the whole period, and the group's own overview has every bar. */
function Sparkline({ group: { runs, judged, successes } }: { group: Group }) {
  const max = Math.max(1, ...runs);
  const zero = runs.map(() => 0);
  const layers = [zero, successes, judged, runs];
  const path = (layer: number) =>
    runs
      .map(
        (_, at) =>
          `M${at} ${max - (layers[layer]?.[at] ?? 0)}V${max - (layers[layer + 1]?.[at] ?? 0)}h.8V${max - (layers[layer]?.[at] ?? 0)}z`,
      )
      .join('');
  return (
    <svg
      className="sparkline"
      viewBox={`0 0 ${runs.length} ${max}`}
      preserveAspectRatio="none"
      aria-hidden="true"
    >
      {SERIES.map(({ label, color }, layer) => (
        <path key={label} d={path(layer)} style={{ fill: `var(${color})` }} />
      ))}
    </svg>
  );
}

export function GroupBy() {
  const { setting, change } = useSettings();
  const labels = (useFacets().data?.labels ?? []).map(({ name }) => [`label:${name}`, `By ${name}`] as const);
  return (
    <Select
      label="Group"
      value={setting('by')}
      options={[['', 'By agent'], ['model', 'By model'], ...labels]}
      onChange={(by) => change({ by })}
    />
  );
}

export function Breakdown({ overview, filters }: { overview: Overview; filters: GroupFilters }) {
  const { setting } = useSettings();
  const by = setting('by') || 'agent';
  const { since, until, groups, group_count } = overview;
  const nameOf = ({ name }: Group) => name ?? `No ${keyWord(by)}`;
  const view = Object.fromEntries(['range', 'since', 'until', 'by'].map((name) => [name, setting(name)]));

  function figure(
    title: string,
    textOf: (figures: Group['total']) => string,
    runs: ListQuery,
    shown = '',
  ): Column<Group> {
    function cell(group: Group) {
      const text = textOf(group.total);
      if (text === UNKNOWN) return text;
      const url = sessionsUrl({ ...narrowed(filters, by, group.name), since, until, ...runs });
      return (
        <Link className="figure-link" to={url} aria-label={`${text}: ${title}, ${nameOf(group)}`}>
          {text}
        </Link>
      );
    }
    return { title, className: `number ${shown}`, cell };
  }

  const columns: Column<Group>[] = [
    {
      title: words(keyWord(by)),
      className: 'fill',
      cell: (group) => (
        <Link
          className="title-link one-line"
          title={nameOf(group)}
          to={`/overview${queryString({ ...view, ...narrowed(filters, by, group.name) })}`}
        >
          {group.name ?? <i>{nameOf(group)}</i>}
        </Link>
      ),
    },
    { title: 'Over time', className: 'wide-only', cell: (group) => <Sparkline group={group} /> },
    figure('Runs', ({ runs }) => count(runs), {}),
    figure('Success', ({ success_rate }) => rate(success_rate), { outcome: 'success' }),
    figure(
      'Unsuccessful',
      ({ judged, successes }) => (judged ? count(judged - successes) : UNKNOWN),
      UNSUCCESSFUL,
      'widest-only',
    ),
    figure('With an alarm', ({ alarm_rate }) => rate(alarm_rate), ALARMED, 'wide-only'),
    figure('Calls per run', ({ calls_per_run }) => decimal(calls_per_run), { sort: 'calls' }, 'widest-only'),
    figure('Cost per run', ({ cost_per_run }) => dollars(cost_per_run), { sort: 'cost' }, 'wide-only'),
    figure('Cost', ({ cost_usd, unpriced_calls }) => cost(cost_usd, unpriced_calls), { sort: 'cost' }),
  ];
  const title = `By ${keyWord(by)}`;
  return (
    <section className="panel breakdown" aria-label={title}>
      <div className="panel-head">
        <h2 className="one-line">{title}</h2>
        <span className="wide-only">
          <Legend series={SERIES} />
        </span>
      </div>
      <Table label={title} columns={columns} rows={groups} rowKey={({ name }) => name ?? ''} />
      {group_count > groups.length && (
        <p className="panel-foot">
          These are the {groups.length} with the most runs, of {count(group_count)}. The totals above count
          them all.
        </p>
      )}
    </section>
  );
}
