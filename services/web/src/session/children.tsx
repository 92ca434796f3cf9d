import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import type { Tree } from '../api/related.ts';
import type { ChildSession, Session } from '../api/types.generated.ts';
import { SeverityBadge } from '../ui/badges.tsx';
import { count, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Loaded } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { sessionUrl } from '../ui/url.ts';
import { costOf, SessionStatus, titleOf, tokensOf } from './summary.tsx';

type Totals = Session['with_children'];

interface Branch {
  readonly child: ChildSession;
  readonly level: number;
  readonly hasChildren: boolean;
  readonly closed: boolean;
}

/** Depth first, without what lies under a closed one. */
function branchesOf(root: string, items: readonly ChildSession[], closed: ReadonlySet<string>): Branch[] {
  const childrenOf = Map.groupBy(items, (child) => child.parent_session_id);
  const under = (parent: string, level: number): Branch[] =>
    (childrenOf.get(parent) ?? []).flatMap((child) => {
      const id = child.session_id;
      const branch = { child, level, hasChildren: childrenOf.has(id), closed: closed.has(id) };
      return [branch, ...(branch.closed ? [] : under(id, level + 1))];
    });
  return under(root, 0);
}

/** A closed branch stands for all that it hides, so that the rows still add up. */
const figuresOf = ({ child, closed }: Branch) => (closed ? child.with_children : child);

function AlarmCount({
  figures: { alarm_count, severity },
}: {
  figures: Pick<Totals, 'alarm_count' | 'severity'>;
}) {
  if (alarm_count === 0 || !severity) return <span className="faint">0</span>;
  return (
    <>
      <SeverityBadge severity={severity} label={count(alarm_count)} />
      <span className="for-readers">up to {severity}</span>
    </>
  );
}

function Name({
  branch: { child, level, hasChildren, closed },
  onToggle,
}: {
  branch: Branch;
  onToggle(): void;
}) {
  const title = titleOf(child);
  return (
    <div className="branch" style={{ paddingLeft: `${Math.min(level, 8) * 1.25}rem` }}>
      {hasChildren ? (
        <button
          type="button"
          className="button quiet"
          aria-expanded={!closed}
          aria-label={`Children of ${title}`}
          onClick={onToggle}
        >
          {closed ? <ChevronRight /> : <ChevronDown />}
        </button>
      ) : (
        <span />
      )}
      <span className="for-readers">Level {level + 1}</span>
      <Link className="title-link one-line" to={sessionUrl(child.session_id)}>
        {title}
      </Link>
      <span className={closed ? 'faint one-line' : 'faint one-line wide-only'}>
        {closed ? `with ${count(child.with_children.session_count - 1)} under it` : child.agent_id}
      </span>
    </div>
  );
}

function Branches({ root, items }: { root: string; items: readonly ChildSession[] }) {
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  function toggle(id: string) {
    const next = new Set(closed);
    if (!next.delete(id)) next.add(id);
    setClosed(next);
  }
  const columns: Column<Branch>[] = [
    {
      title: 'Task',
      className: 'fill',
      cell: (branch) => <Name branch={branch} onToggle={() => toggle(branch.child.session_id)} />,
    },
    { title: 'Status', className: 'branch-status', cell: ({ child }) => <SessionStatus session={child} /> },
    { title: 'Alarms', className: 'number', cell: (branch) => <AlarmCount figures={figuresOf(branch)} /> },
    {
      title: 'Calls',
      className: 'number wide-only',
      cell: (branch) => count(figuresOf(branch).tool_call_count),
    },
    { title: 'Tokens', className: 'number wide-only', cell: (branch) => tokensOf(figuresOf(branch)) },
    { title: 'Cost', className: 'number', cell: (branch) => costOf(figuresOf(branch)) },
  ];
  return (
    <Table
      label="Child agents"
      columns={columns}
      rows={branchesOf(root, items, closed)}
      rowKey={({ child }) => child.session_id}
    />
  );
}

interface ChildrenProps {
  readonly session: Session;
  readonly query: Parameters<typeof Loaded<Tree>>[0]['query'];
  onMore(): void;
}

export function Children({
  session: { session_id, with_children: all, alarm_count },
  query,
  onMore,
}: ChildrenProps) {
  const total = all.session_count - 1;
  if (total === 0) return null;
  const tally = `${all.cut ? 'at least ' : ''}${plural(total, 'session')}, ${plural(all.alarm_count - alarm_count, 'alarm')}`;
  return (
    <div className="children">
      <Panel title="Child agents" aside={tally}>
        <Loaded query={query}>
          {({ items, more }) => (
            <>
              <Branches root={session_id} items={items} />
              {more && (
                <div className="panel-foot cluster">
                  <button type="button" className="button" onClick={onMore}>
                    Show more
                  </button>
                  {count(items.length)} of {count(total)} shown
                </div>
              )}
            </>
          )}
        </Loaded>
      </Panel>
    </div>
  );
}
