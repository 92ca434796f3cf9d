import { CornerDownRight } from 'lucide-react';
import type { Session } from '../api/types.generated.ts';
import { BudgetLeft, costOf, SessionStatus, titleOf, tokensOf } from '../session/summary.tsx';
import { SeverityBadge } from '../ui/badges.tsx';
import { ago, count, dateTime, duration, plural, shortDateTime, UNKNOWN, words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import type { Column } from '../ui/table.tsx';
import { useNow } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';
import './live.css';

const WEEK_MS = 7 * 86_400_000;

function Verdict({ session: { verdict } }: { session: Session }) {
  if (!verdict) return null;
  return (
    <div
      className="session-origin verdict-note"
      data-tone={verdict.outcome === 'failure' ? 'warning' : undefined}
    >
      Graded {words(verdict.outcome).toLowerCase()}
    </div>
  );
}

const Time = ({ iso }: { iso: string }) => (
  <time dateTime={iso} title={dateTime(iso)}>
    {shortDateTime(iso)}
  </time>
);

function Started({ session: { started_at, untimed } }: { session: Session }) {
  const now = useNow();
  const isRecent = now - Date.parse(started_at) < WEEK_MS && Date.parse(started_at) < now + 60_000;
  return (
    <>
      <Time iso={started_at} />
      <div className="session-origin">{untimed ? 'when imported' : isRecent && ago(started_at, now)}</div>
    </>
  );
}

const durationOf = (session: Session) => duration(Math.round(session.duration_ms ?? 0) || null);

/** In a narrow window it also holds what the other columns would. */
export function Title({ session, call }: { session: Session; call?: number }) {
  const { agent_id, model, session_id, severity } = session;
  const labels = Object.entries(session.labels).map(([name, value]) => `${name}=${value}`);
  const figures = [plural(session.tool_call_count, 'call'), costOf(session), durationOf(session)];
  return (
    <>
      <Link className="title-link one-line" to={sessionUrl(session_id, call)}>
        {titleOf(session)}
      </Link>
      <div className="session-origin one-line">
        {session.parent_session_id && <CornerDownRight aria-label="Child agent" role="img" />}
        {[agent_id, model, ...labels, session_id].filter(Boolean).join(' · ')}
      </div>
      <div className="row-facts narrow-only">
        <SessionStatus session={session} />
        {severity && <SeverityBadge severity={severity} />}
        <Verdict session={session} />
      </div>
      <div className="row-facts narrow-only">
        <Time iso={session.started_at} />
        <span>{figures.filter((figure) => figure !== UNKNOWN).join(' · ')}</span>
      </div>
    </>
  );
}

/** All but the title. */
export const FIGURE_COLUMNS: readonly Column<Session>[] = [
  {
    title: 'Status',
    className: 'nowrap wide-only',
    cell: (session) => (
      <>
        <SessionStatus session={session} />
        <Verdict session={session} />
      </>
    ),
  },
  {
    title: 'Severity',
    className: 'wide-only',
    cell: ({ severity }) => (severity ? <SeverityBadge severity={severity} /> : UNKNOWN),
  },
  { title: 'Budget left', className: 'widest-only', cell: (session) => <BudgetLeft session={session} /> },
  {
    title: 'Calls',
    sort: 'calls',
    className: 'number wide-only',
    cell: (session) => count(session.tool_call_count),
  },
  {
    title: 'Failed',
    className: 'number widest-only',
    cell: ({ tool_error_count: failed }) => (
      <span className={failed ? 'toned' : 'faint'} data-tone="warning">
        {count(failed)}
      </span>
    ),
  },
  { title: 'Tokens', className: 'number widest-only', cell: tokensOf },
  { title: 'Cost', sort: 'cost', className: 'number wide-only', cell: costOf },
  { title: 'Duration', sort: 'duration', className: 'number wide-only', cell: durationOf },
  {
    title: 'Started',
    sort: 'started',
    className: 'number wide-only',
    cell: (session) => <Started session={session} />,
  },
];
