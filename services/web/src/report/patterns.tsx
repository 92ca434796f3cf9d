import type { CommonError, Report } from '../api/report.ts';
import type { OutcomeCounts } from '../api/types.generated.ts';
import { Bar, Legend } from '../ui/bars.tsx';
import { count, percent } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { sessionUrl } from '../ui/url.ts';

const OUTCOMES = [
  { key: 'success', label: 'Success', color: '--series-1' },
  { key: 'partial_success', label: 'Partial', color: '--caution-mark' },
  { key: 'failure', label: 'Failure', color: '--warning-mark' },
  { key: 'unknown', label: 'Unknown', color: '--line-strong' },
] as const;

export function Outcomes({ by, rows }: { by: 'Agent' | 'Tool' | 'Tag'; rows: readonly OutcomeCounts[] }) {
  if (rows.length === 0) return null;
  const columns: Column<OutcomeCounts>[] = [
    {
      title: by,
      className: 'name',
      cell: ({ name }) => (
        <div className="one-line" title={name}>
          {name || 'Unnamed'}
        </div>
      ),
    },
    { title: 'Runs', className: 'number', cell: ({ trajectories }) => count(trajectories) },
    {
      title: 'Success',
      className: 'charted whole',
      cell: (row) => (
        <span
          className="value-bar"
          title={OUTCOMES.map(({ key, label }) => `${label} ${row[key]}`).join(', ')}
        >
          <span>{percent((100 * row.success) / row.trajectories, 0)}</span>
          <Bar parts={OUTCOMES.map((outcome) => [outcome, row[outcome.key]])} max={row.trajectories} />
        </span>
      ),
    },
  ];
  const title = `Outcomes by ${by.toLowerCase()}`;
  return (
    <Panel title={title} aside={<Legend series={OUTCOMES} />}>
      <Table label={title} columns={columns} rows={rows} rowKey={({ name }) => name} />
    </Panel>
  );
}

type Tool = Report['tools'][number];

const TOOL_COLUMNS: readonly Column<Tool>[] = [
  { title: 'Tool', className: 'fill', cell: ({ name }) => <div className="one-line">{name}</div> },
  { title: 'Failed', className: 'number', cell: ({ failed_calls }) => count(failed_calls) },
  { title: 'Calls', className: 'number', cell: ({ calls }) => count(calls) },
  {
    title: 'Rate',
    className: 'number',
    cell: ({ calls, failed_calls }) => percent((100 * failed_calls) / calls, 0),
  },
];

export function FailingTools({ rows }: { rows: readonly Tool[] }) {
  if (rows.length === 0) return null;
  return (
    <Panel title="Failing tools">
      <Table label="Failing tools" columns={TOOL_COLUMNS} rows={rows} rowKey={({ name }) => name} />
    </Panel>
  );
}

const ERROR_COLUMNS: readonly Column<CommonError>[] = [
  {
    title: 'Error',
    className: 'fill',
    cell: ({ error, tool, session_id }) => (
      <>
        <Link
          className="title-link error-link one-line"
          title={error}
          to={`${sessionUrl(session_id)}?show=problems`}
        >
          {error || 'No message'}
        </Link>
        <div className="session-origin one-line narrow-only">{tool}</div>
      </>
    ),
  },
  { title: 'Tool', className: 'name wide-only', cell: ({ tool }) => <div className="one-line">{tool}</div> },
  { title: 'Runs', className: 'number', cell: ({ trajectories }) => count(trajectories) },
  { title: 'Unsuccessful', className: 'number', cell: ({ unsuccessful }) => count(unsuccessful) },
];

export function CommonErrors({ rows }: { rows: readonly CommonError[] }) {
  if (rows.length === 0) return null;
  return (
    <Panel
      title="Most common errors"
      aside={
        <>
          Each opens its latest run. <Link to="/errors">Errors and tools</Link> has them all.
        </>
      }
    >
      <Table
        label="Errors"
        columns={ERROR_COLUMNS}
        rows={rows}
        rowKey={({ tool, error }) => `${tool} ${error}`}
      />
    </Panel>
  );
}
