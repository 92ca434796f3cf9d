import { useMemo } from 'react';
import type { ContextStats } from '../api/types.generated.ts';
import { type CallStats, type CapabilityStats, RECENT_CALLS } from '../api/workflows.ts';
import { Bar, Legend, type Series } from '../ui/bars.tsx';
import { compact, percent } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { type Line, Plot } from '../ui/plot.tsx';
import { Empty } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';

const AVERAGE: Series = { label: 'Average', color: '--series-1' };
const FULLEST: Series = { label: 'Fullest', color: '--series-quiet' };
const TRUNCATED: Series = { label: 'Truncated', color: '--warning-mark' };

const COLUMNS: readonly Column<[string, CapabilityStats]>[] = [
  { title: 'Capability', className: 'name', cell: ([name]) => <div className="one-line">{name}</div> },
  { title: 'Window', className: 'number wide-only', cell: ([, stats]) => compact(stats.avg_budget) },
  {
    title: 'Used',
    className: 'charted major',
    cell: ([, { avg_utilization: average, max_utilization: fullest }]) => (
      <span className="value-bar tracked" title={`At its fullest ${percent(fullest)}`}>
        <span>{percent(average)}</span>
        <Bar
          parts={[
            [AVERAGE, average],
            [FULLEST, fullest - average],
          ]}
          max={100}
        />
      </span>
    ),
  },
  {
    title: 'Truncated',
    className: 'charted major',
    cell: ([, { truncation_rate }]) => (
      <span className="value-bar tracked">
        <span>{percent(truncation_rate)}</span>
        <Bar parts={[[TRUNCATED, truncation_rate]]} max={100} />
      </span>
    ),
  },
];

function plotOf(newestFirst: readonly CallStats[]) {
  const calls = newestFirst.filter(({ budget }) => budget > 0).reverse();
  const lines: Line[] = [
    { label: 'Used', color: '--series-1', look: 'area', values: calls.map((call) => call.utilization) },
    { label: 'Window', color: '--ink-faint', look: 'limit', values: calls.map(() => 100) },
    { ...TRUNCATED, look: 'marks', values: calls.map((call) => (call.truncated ? call.utilization : null)) },
  ];
  return { x: calls.map((_, index) => index + 1), lines };
}

export function ContextUse({ stats }: { stats: ContextStats }) {
  const rows = Object.entries(stats.by_capability).filter(([, { avg_budget }]) => avg_budget > 0);
  const { x, lines } = useMemo(() => plotOf(stats.calls ?? []), [stats.calls]);
  const none = (what: string) => (
    <Empty title="Nothing to show">
      This takes model calls with {what} <code>context_budget</code>.
    </Empty>
  );
  return (
    <div className="pair">
      <Panel title="Context by capability" aside={<Legend series={[AVERAGE, FULLEST]} />}>
        {rows.length === 0 ? (
          none('a capability and a')
        ) : (
          <Table label="Context by capability" columns={COLUMNS} rows={rows} rowKey={([name]) => name} />
        )}
      </Panel>
      <Panel
        title="Context by model call"
        aside={stats.calls?.length === RECENT_CALLS && `the last ${RECENT_CALLS}`}
      >
        {x.length === 0 ? (
          none('a')
        ) : (
          <div className="plot-body">
            <Plot
              label="How full each prompt was"
              xLabel="Model call"
              x={x}
              lines={lines}
              height={180}
              format={(value) => percent(value, 0)}
            />
          </div>
        )}
      </Panel>
    </div>
  );
}
