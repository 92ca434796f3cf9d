import { useState } from 'react';
import { type Errors, useLessons } from '../api/errors.ts';
import type { ListQuery } from '../api/session-list.ts';
import { count, rate, shortDateTime, UNKNOWN } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { errorsUrl } from '../ui/url.ts';
import { isLessonOf } from './lessons.tsx';

const FIRST_SHOWN = 12;

interface TablesProps {
  readonly found: Errors;
  /** The filters that each link keeps. */
  readonly view: ListQuery;
}

/** The first rows, a button for the rest, and a word on those that the api left out. */
function useFirstRows<Row>(rows: readonly Row[], total: number) {
  const [all, setAll] = useState(false);
  const foot = rows.length > FIRST_SHOWN && (
    <div className="panel-foot cluster">
      <button type="button" className="button" aria-expanded={all} onClick={() => setAll(!all)}>
        {all ? 'Show fewer' : 'Show more'}
      </button>
      {all &&
        total > rows.length &&
        `These are the first ${rows.length} of ${count(total)}. Filter to see others.`}
    </div>
  );
  return { shown: all ? rows : rows.slice(0, FIRST_SHOWN), foot };
}

export function ErrorTable({ found, view }: TablesProps) {
  const lessons = useLessons().data?.items;
  const { shown, foot } = useFirstRows(found.errors, found.error_count);
  const columns: Column<Errors['errors'][number]>[] = [
    {
      title: 'Error',
      className: 'fill',
      cell: ({ tool, error }) => (
        <>
          <Link
            className="title-link error-link clamp"
            title={error}
            to={errorsUrl({ ...view, tool, error })}
          >
            {error}
          </Link>
          <div className="session-origin one-line">{tool}</div>
        </>
      ),
    },
    { title: 'Runs', className: 'number', cell: ({ runs }) => count(runs) },
    { title: 'Unsuccessful', className: 'number wide-only', cell: ({ unsuccessful }) => count(unsuccessful) },
    { title: 'Calls', className: 'number wide-only', cell: ({ failed_calls }) => count(failed_calls) },
    {
      title: 'Lessons',
      className: 'number',
      cell(error) {
        const own = lessons?.filter((lesson) => isLessonOf(lesson, error)).length;
        return own ? (
          <span className="badge" data-tone="calm">
            {own}
          </span>
        ) : (
          <span className="faint">{count(own)}</span>
        );
      },
    },
    {
      title: 'Newest run',
      className: 'number faint wide-only',
      cell: ({ last_started_at: at }) => (at ? shortDateTime(at) : UNKNOWN),
    },
  ];
  return (
    <Panel title="Errors" aside={`${count(found.error_count)}, by how many runs met each`}>
      <Table
        label="Errors"
        columns={columns}
        rows={shown}
        rowKey={({ tool, error }) => `${tool}\n${error}`}
      />
      {foot}
    </Panel>
  );
}

export function ToolTable({ found, view }: TablesProps) {
  const { shown, foot } = useFirstRows(found.tools, found.tool_count);
  const columns: Column<Errors['tools'][number]>[] = [
    {
      title: 'Tool',
      className: 'fill',
      cell: ({ tool }) => (
        <Link className="title-link one-line" title={tool} to={errorsUrl({ ...view, tool })}>
          {tool}
        </Link>
      ),
    },
    { title: 'Failed', className: 'number', cell: ({ failed_calls }) => count(failed_calls) },
    { title: 'Calls', className: 'number wide-only', cell: ({ calls }) => count(calls) },
    { title: 'Rate', className: 'number', cell: ({ calls, failed_calls }) => rate(failed_calls / calls) },
    { title: 'Runs', className: 'number', cell: ({ runs }) => count(runs) },
  ];
  return (
    <Panel title="Tools" aside="by failed calls">
      <Table label="Tools" columns={columns} rows={shown} rowKey={({ tool }) => tool} />
      {foot}
    </Panel>
  );
}

export function CutNote() {
  return (
    <p className="panel-note">
      There were too many failed calls to read them all, so only the newest runs count. Choose a shorter
      period.
    </p>
  );
}
