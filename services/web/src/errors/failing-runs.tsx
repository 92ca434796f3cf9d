import { type FailingRuns, useErrors, useFailingRuns } from '../api/errors.ts';
import type { ListQuery } from '../api/session-list.ts';
import { FIGURE_COLUMNS, Title } from '../live/columns.tsx';
import { Pager } from '../live/pager.tsx';
import { count, rate, shortDateTime, UNKNOWN } from '../ui/format.ts';
import { Figure, Figures, Panel } from '../ui/page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { useSettings } from '../ui/url.ts';
import { isLessonOf, Lessons } from './lessons.tsx';
import { CutNote, ErrorTable } from './tables.tsx';

type Run = FailingRuns['items'][number];

const SHARED = ['Status', 'Severity', 'Cost', 'Started'];

const COLUMNS: readonly Column<Run>[] = [
  {
    title: 'Session',
    className: 'fill',
    cell: ({ session, call_index }) => <Title session={session} call={call_index} />,
  },
  { title: 'Times', className: 'number', cell: ({ failed_calls }) => count(failed_calls) },
  ...FIGURE_COLUMNS.filter(({ title }) => SHARED.includes(title)).map((column) => ({
    ...column,
    cell: ({ session }: Run) => column.cell(session),
  })),
];

function ErrorsOfTool({ view, tool }: { view: ListQuery; tool: string }) {
  return (
    <Loaded query={useErrors({ ...view, tool })}>
      {(found) => <ErrorTable found={found} view={view} />}
    </Loaded>
  );
}

/** One tool's failures, or with `error` those of one kind. */
export function FailingRunsOf({ view, tool, error }: { view: ListQuery; tool: string; error: string }) {
  const query = useFailingRuns({ ...view, tool, error, cursor: useSettings().setting('cursor') });
  return (
    <Loaded query={query}>
      {({ items, next_cursor, runs, failed_calls, unsuccessful, last_started_at, lesson_prefixes, cut }) =>
        runs === 0 ? (
          <div className="panel">
            <Empty title="No run matches this failure, this period and these filters" />
          </div>
        ) : (
          <>
            <Figures>
              <Figure label="Runs" value={count(runs)} />
              <Figure
                label="Unsuccessful"
                value={count(unsuccessful)}
                note={`${rate(unsuccessful / runs)} of those runs`}
              />
              <Figure label="Failed calls" value={count(failed_calls)} />
              <Figure label="Newest run" value={last_started_at ? shortDateTime(last_started_at) : UNKNOWN} />
            </Figures>
            {cut && <CutNote />}
            {!error && <ErrorsOfTool view={view} tool={tool} />}
            <Lessons
              only={(lesson) =>
                error ? isLessonOf(lesson, { tool, lesson_prefixes }) : lesson.tool === tool
              }
              aside="what agents are told when this fails"
            />
            <Panel title="Runs" aside="each opens at its first such call">
              <Table
                label="Runs"
                columns={COLUMNS}
                rows={items}
                rowKey={({ session }) => session.session_id}
              />
              <Pager next={next_cursor} />
            </Panel>
          </>
        )
      }
    </Loaded>
  );
}
