import { useMemo } from 'react';
import type { StoredEvent } from '../api/history.ts';
import type { Session } from '../api/types.generated.ts';
import { modelCallsOf, runningTotal } from '../session/plots.tsx';
import { Bar, type Series } from '../ui/bars.tsx';
import { compact, count, dollars, duration, UNKNOWN } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { Plot } from '../ui/plot.tsx';
import { type Column, Table } from '../ui/table.tsx';

export const RUN_A: Series = { label: 'Run A', color: '--series-1' };
export const RUN_B: Series = { label: 'Run B', color: '--series-2' };

interface Measure {
  readonly name: string;
  read(session: Session): number | null;
  format(value: number | null): string;
}

const MEASURES: readonly Measure[] = [
  { name: 'Tool calls', read: (s) => s.with_children.tool_call_count, format: count },
  { name: 'Failed calls', read: (s) => s.with_children.tool_error_count, format: count },
  { name: 'Alarms', read: (s) => s.with_children.alarm_count, format: count },
  { name: 'Model calls', read: (s) => s.with_children.llm_call_count, format: count },
  { name: 'Tokens', read: (s) => s.with_children.total_tokens || null, format: compact },
  // A sum that lacks some calls cannot be set against a whole one.
  {
    name: 'Cost',
    read: ({ with_children: all }) => (all.unpriced_calls ? null : all.cost_usd || null),
    format: dollars,
  },
  { name: 'Duration', read: (s) => s.duration_ms || null, format: duration },
];

export function Totals({ a, b }: { a: Session; b: Session }) {
  const hasChildren = a.with_children.session_count + b.with_children.session_count > 2;
  function side(series: Series, session: Session): Column<Measure> {
    return {
      title: series.label,
      className: 'charted major',
      cell: ({ read, format }) => (
        <span className="value-bar">
          <span>{format(read(session))}</span>
          <Bar parts={[[series, read(session) ?? 0]]} max={Math.max(read(a) ?? 0, read(b) ?? 0)} />
        </span>
      ),
    };
  }
  function difference({ read, format }: Measure): string {
    const [first, second] = [read(a), read(b)];
    if (first === null || second === null) return UNKNOWN;
    return first === second ? 'same' : (second > first ? '+' : '−') + format(Math.abs(second - first));
  }
  const columns: Column<Measure>[] = [
    { title: 'Measure', className: 'nowrap', cell: ({ name }) => name },
    side(RUN_A, a),
    side(RUN_B, b),
    { title: 'Change', className: 'number wide-only', cell: difference },
  ];
  return (
    <Panel title="Totals" aside={hasChildren && 'child agents included'}>
      <Table
        label="Totals"
        columns={columns}
        rows={MEASURES.filter(({ read }) => read(a) !== null || read(b) !== null)}
        rowKey={({ name }) => name}
      />
    </Panel>
  );
}

export function TokenRace({ a, b }: { a: readonly StoredEvent[]; b: readonly StoredEvent[] }) {
  const { x, lines } = useMemo(() => {
    const totals = [a, b].map((events) => runningTotal(modelCallsOf(events)));
    const x = Array.from({ length: Math.max(...totals.map(({ length }) => length)) }, (_, at) => at + 1);
    const lines = [RUN_A, RUN_B].map((run, side) => ({
      ...run,
      values: x.map((at) => totals[side]?.[at - 1] || null),
    }));
    return { x, lines };
  }, [a, b]);
  if (!lines.some(({ values }) => values.some(Boolean))) return null;
  return (
    <Panel title="Tokens used" aside="by each run's own model calls">
      <div className="plot-body">
        <Plot label="Tokens that each run had used" xLabel="Model call" x={x} lines={lines} height={250} />
      </div>
    </Panel>
  );
}
