import { Columns2 } from 'lucide-react';
import { useState } from 'react';
import { useSessionPage } from '../api/session-list.ts';
import type { Session } from '../api/types.generated.ts';
import { plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { BadSetting, Empty, Loaded } from '../ui/states.tsx';
import { type Column, type Sorting, Table } from '../ui/table.tsx';
import { compareUrl, sessionsUrl, useSettings } from '../ui/url.ts';
import { FIGURE_COLUMNS, Title } from './columns.tsx';
import { ListFilters, SortSelect, useListFilters } from './list-filters.tsx';
import { Pager } from './pager.tsx';

const TITLE: Column<Session> = {
  title: 'Session',
  className: 'fill',
  cell: (session) => <Title session={session} />,
};

function useSorting(): Sorting {
  const { setting, change } = useSettings();
  const [sort, ascending] = [setting('sort') || 'started', setting('order') === 'asc'];
  return {
    sort,
    ascending,
    onSort: (next) => change({ sort: next, order: next === sort && !ascending ? 'asc' : '' }),
  };
}

function NoMatch() {
  const { setting } = useSettings();
  return (
    <Empty title={setting('cursor') ? 'This page has no sessions' : 'No session matches these filters'}>
      {setting('q') && (
        <>
          The list reads only the first 500 characters of a task.{' '}
          <Link to={`/search?${new URLSearchParams({ in: 'turns', q: setting('q') })}`}>Search</Link> reads
          every turn.{' '}
        </>
      )}
      <Link to={sessionsUrl()}>Show all sessions</Link>
    </Empty>
  );
}

export function SessionList() {
  const { setting } = useSettings();
  const { filters, inUse, isRangeBad } = useListFilters();
  const page = useSessionPage({
    ...filters,
    sort: setting('sort'),
    order: setting('order'),
    cursor: setting('cursor'),
  });
  const sorting = useSorting();
  const [picked, setPicked] = useState<readonly string[]>([]);

  const picker: Column<Session> = {
    title: 'Pick',
    className: 'pick wide-only',
    cell: ({ session_id: id }) => (
      <input
        type="checkbox"
        aria-label={`Compare ${id}`}
        checked={picked.includes(id)}
        onChange={({ target }) =>
          setPicked(target.checked ? [...picked.slice(-1), id] : picked.filter((other) => other !== id))
        }
      />
    ),
  };

  if (isRangeBad) return <BadSetting name="range" />;
  const { items = [], total, next_cursor = null } = page.data ?? {};
  return (
    <>
      <ListFilters agents={items.flatMap(({ agent_id }) => agent_id ?? [])} />
      <section className="panel" aria-label="Sessions">
        <div className="panel-head">
          <div className="cluster">
            <strong role="status">{total !== undefined && plural(total, 'session')}</strong>
            {inUse > 0 && (
              <Link className="button quiet" to={sessionsUrl()}>
                Clear filters
              </Link>
            )}
          </div>
          <div className="cluster">
            {picked[0] && (
              <Link className="button primary" to={compareUrl(picked[0], picked[1])}>
                <Columns2 /> Compare {picked.length} of 2
              </Link>
            )}
            <SortSelect />
          </div>
        </div>
        {/* The titles stay while rows load, so that one that was pressed keeps the focus. */}
        {(items.length > 0 || page.isPending) && (
          <Table
            label="Sessions"
            columns={[picker, TITLE, ...FIGURE_COLUMNS]}
            rows={items}
            sorting={sorting}
            rowKey={({ session_id }) => session_id}
          />
        )}
        <Loaded query={page}>{() => items.length === 0 && <NoMatch />}</Loaded>
        <Pager next={next_cursor} />
        {setting('outcome') && (
          <p className="panel-foot">
            A run that nobody graded is judged from how it went, so its outcome may differ from its status.
          </p>
        )}
      </section>
    </>
  );
}
