import { useWorkflows, type WorkflowSummary } from '../api/workflows.ts';
import { Status } from '../ui/badges.tsx';
import { COMPLETION, Legend, PROMPT } from '../ui/bars.tsx';
import { Link } from '../ui/link.tsx';
import { Page, Panel } from '../ui/page.tsx';
import { Empty, Loaded, ShowMore } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Ago } from '../ui/text.tsx';
import { workflowUrl } from '../ui/url.ts';
import { usageColumns } from './usage.tsx';
import './workflows.css';

const columnsFor = (rows: readonly WorkflowSummary[]): Column<WorkflowSummary>[] => [
  {
    title: 'Workflow',
    className: 'name',
    cell: ({ slug, status, updated_at }) => (
      <>
        <Link className="title-link one-line" title={slug} to={workflowUrl(slug)}>
          {slug}
        </Link>
        <div className="row-facts narrow-only">
          <Status status={status} />
          <Ago time={updated_at} />
        </div>
      </>
    ),
  },
  { title: 'Status', className: 'wide-only', cell: ({ status }) => <Status status={status} /> },
  ...usageColumns(rows, ({ totals }) => totals),
  {
    title: 'Updated',
    className: 'number faint wide-only',
    cell: ({ updated_at }) => <Ago time={updated_at} />,
  },
];

export function WorkflowsView() {
  const query = useWorkflows();
  return (
    <Page title="Workflows" lead="What each piece of work has used, across all of its sessions.">
      <Panel
        title="Recently updated"
        aside={!!query.data?.length && <Legend series={[PROMPT, COMPLETION]} />}
      >
        <Loaded query={query}>
          {(rows) =>
            rows.length === 0 ? (
              <Empty title="No workflows yet">
                A <code>workflow_updated</code> event with a <code>slug</code> and a <code>trace_id</code>{' '}
                ties that trace's model calls to a workflow.
              </Empty>
            ) : (
              <Table label="Workflows" columns={columnsFor(rows)} rows={rows} rowKey={({ slug }) => slug} />
            )
          }
        </Loaded>
        <ShowMore query={query} />
      </Panel>
    </Page>
  );
}
