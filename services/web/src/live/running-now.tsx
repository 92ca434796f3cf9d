import { useSessions } from '../api/sessions.ts';
import type { Session } from '../api/types.generated.ts';
import { BudgetLeft, costOf, isActive, titleOf, tokensOf } from '../session/summary.tsx';
import { rankOf, SeverityBadge, Status } from '../ui/badges.tsx';
import { plural, UNKNOWN } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Ago, Sentence, useNow } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';

const MAX_CARDS = 4;
const CANDIDATES = 100;

function Card({ session }: { session: Session }) {
  const alarm = session.live?.assessments.find(({ severity }) => severity !== 'info');
  const facts = [plural(session.tool_call_count, 'call'), `${tokensOf(session)} tokens`, costOf(session)];
  return (
    <li className="panel running-card" data-tone={alarm?.severity ?? 'calm'}>
      <div className="running-line">
        {alarm ? (
          <SeverityBadge severity={alarm.severity} label={`${alarm.observer_name} ${alarm.severity}`} />
        ) : (
          <Status status="running" />
        )}
        <span className="faint one-line">
          <Ago time={session.last_event_at} />
          {session.agent_id && ` · ${session.agent_id}`}
        </span>
      </div>
      <Link className="title-link one-line" to={sessionUrl(session.session_id)}>
        {titleOf(session)}
      </Link>
      <p className="clamp">
        <Sentence text={alarm?.summary ?? 'No observer sees a problem.'} />
      </p>
      <div className="running-line">
        <span className="one-line">{facts.filter((fact) => !fact.startsWith(UNKNOWN)).join(' · ')}</span>
        <BudgetLeft session={session} blank="" />
      </div>
    </li>
  );
}

/** The running sessions that most need a look, by what their observers say now. */
export function RunningNow() {
  const { data = [], hasNextPage } = useSessions({ status: 'running', limit: CANDIDATES });
  const now = useNow();
  const active = data
    .filter((session) => isActive(session, now))
    .sort((a, b) => rankOf(b.live?.severity) - rankOf(a.live?.severity));
  if (active.length === 0) return null;
  return (
    <section className="running" aria-label="Running now">
      <h2>
        Running now{' '}
        <span className="faint">
          {active.length}
          {hasNextPage && active.length === CANDIDATES && '+'}
          {active.length > MAX_CARDS && `, the ${MAX_CARDS} gravest shown`}
        </span>
      </h2>
      <ul>
        {active.slice(0, MAX_CARDS).map((session) => (
          <Card key={session.session_id} session={session} />
        ))}
      </ul>
    </section>
  );
}
