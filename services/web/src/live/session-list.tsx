import { Columns2, CornerDownRight } from 'lucide-react';
import { useState } from 'react';
import { useAgents, useSessions } from '../api/sessions.ts';
import type { Session } from '../api/types.generated.ts';
import { BudgetLeft, costOf, SessionStatus, titleOf, tokensOf } from '../session/summary.tsx';
import { SeverityBadge } from '../ui/badges.tsx';
import { Select } from '../ui/choice.tsx';
import { count, duration, UNKNOWN } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Empty, Loaded, ShowMore } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Ago } from '../ui/text.tsx';
import { compareUrl, sessionUrl, useSettings } from '../ui/url.ts';

/** Every row in view is read again on news, so the list has an end. */
const MAX_ROWS = 500;

const STATUSES = [
  ['', 'Any status'],
  ['running', 'Running or idle'],
  ['completed', 'Completed'],
  ['failed', 'Failed'],
  ['cancelled', 'Cancelled'],
] as const;

const SEVERITIES = [
  ['', 'Any severity'],
  ['caution,warning', 'Caution or warning'],
  ['warning', 'Warning'],
  ['caution', 'Caution'],
  ['info', 'Info'],
] as const;

function Title({ session }: { session: Session }) {
  return (
    <>
      <Link className="title-link one-line" to={sessionUrl(session.session_id)}>
        {titleOf(session)}
      </Link>
      <div className="session-origin one-line">
        {session.parent_session_id && <CornerDownRight aria-label="Child agent" role="img" />}
        {[session.agent_id, session.model, session.session_id].filter(Boolean).join(' · ')}
      </div>
    </>
  );
}

const COLUMNS: readonly Column<Session>[] = [
  { title: 'Session', className: 'fill', cell: (session) => <Title session={session} /> },
  { title: 'Status', className: 'wide-only', cell: (session) => <SessionStatus session={session} /> },
  {
    title: 'Severity',
    cell: ({ severity }) => (severity ? <SeverityBadge severity={severity} /> : UNKNOWN),
  },
  { title: 'Budget left', className: 'wide-only', cell: (session) => <BudgetLeft session={session} /> },
  { title: 'Calls', className: 'number wide-only', cell: (session) => count(session.tool_call_count) },
  {
    title: 'Failed',
    className: 'number wide-only',
    cell: ({ tool_error_count: failed }) => (
      <span className={failed ? 'toned' : 'faint'} data-tone="warning">
        {count(failed)}
      </span>
    ),
  },
  { title: 'Tokens', className: 'number wide-only', cell: tokensOf },
  { title: 'Cost', className: 'number wide-only', cell: costOf },
  {
    title: 'Duration',
    className: 'number wide-only',
    cell: (session) => duration(session.duration_ms || null),
  },
  {
    title: 'Started',
    className: 'number faint wide-only',
    cell: (session) => <Ago time={session.started_at} />,
  },
];

export function SessionList() {
  const { setting, change } = useSettings();
  const filters = { agent_id: setting('agent'), status: setting('status'), severity: setting('severity') };
  const sessions = useSessions(filters);
  const known = [...(useAgents().data ?? []), ...(sessions.data ?? []).flatMap((s) => s.agent_id ?? [])];
  const agents = [...new Set(known)].sort().map((agent) => [agent, agent] as const);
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

  const controls = (
    <div className="cluster">
      {picked[0] && (
        <Link className="button primary" to={compareUrl(picked[0], picked[1])}>
          <Columns2 /> Compare {picked.length} of 2
        </Link>
      )}
      <Select
        label="Agent"
        value={filters.agent_id}
        options={[['', 'Any agent'], ...agents]}
        onChange={(agent) => change({ agent })}
      />
      <Select
        label="Status"
        value={filters.status}
        options={STATUSES}
        onChange={(status) => change({ status })}
      />
      <Select
        label="Severity"
        value={filters.severity}
        options={SEVERITIES}
        onChange={(severity) => change({ severity })}
      />
    </div>
  );

  return (
    <Panel title="Sessions" aside={controls}>
      <Loaded query={sessions}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty title="No session matches these filters">
              <Link to="/">Show all sessions</Link>
            </Empty>
          ) : (
            <>
              <Table
                label="Sessions"
                columns={[picker, ...COLUMNS]}
                rows={rows}
                rowKey={(s) => s.session_id}
              />
              {rows.length < MAX_ROWS ? (
                <ShowMore query={sessions} />
              ) : (
                <p className="panel-foot">
                  These are the newest {MAX_ROWS}. Filter or search for older ones.
                </p>
              )}
            </>
          )
        }
      </Loaded>
    </Panel>
  );
}
