import type { Severity } from '@trimtab/events';
import { type ListQuery, useSessionPage } from '../api/session-list.ts';
import type { Session } from '../api/types.generated.ts';
import { BudgetLeft, costOf, titleOf, tokensOf } from '../session/summary.tsx';
import { rankOf, SeverityBadge, Status } from '../ui/badges.tsx';
import { count, plural, shortDateTime, UNKNOWN } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Ago, Sentence } from '../ui/text.tsx';
import { sessionsUrl, sessionUrl } from '../ui/url.ts';
import './live.css';

const MAX_CARDS = 4;
const CANDIDATES = 100;

/** Its gravest alarm. Observers speak when an event comes, so a silent agent can pass its deadline without one. */
function problemOf({ live }: Session): { severity: Severity; label: string; summary: string } | undefined {
  const alarm = live?.assessments.find(({ severity }) => severity !== 'info');
  if (alarm) return { ...alarm, label: `${alarm.observer_name} ${alarm.severity}` };
  const { deadline, remaining_seconds = 0 } = live?.budget ?? {};
  if (!deadline || remaining_seconds >= 0) return undefined;
  return {
    severity: 'warning',
    label: 'Out of time',
    summary: `Its deadline was ${shortDateTime(deadline)}.`,
  };
}

function Card({ session }: { session: Session }) {
  const alarm = problemOf(session);
  const facts = [plural(session.tool_call_count, 'call'), `${tokensOf(session)} tokens`, costOf(session)];
  return (
    <li className="panel running-card" data-tone={alarm?.severity ?? 'calm'}>
      <div className="running-line">
        {alarm ? (
          <SeverityBadge severity={alarm.severity} label={alarm.label} />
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
export function RunningNow({ filters = {} }: { filters?: ListQuery }) {
  // Those with the latest alarms first, so that no number of calm or idle sessions can crowd one out.
  const wanted = { ...filters, active: 'true', sort: 'last_alarm' };
  const { data } = useSessionPage({ ...wanted, limit: CANDIDATES });
  if (!data?.total) return null;
  const active = data.items.toSorted(
    (a, b) => rankOf(problemOf(b)?.severity) - rankOf(problemOf(a)?.severity),
  );
  return (
    <section className="running" aria-label="Running now">
      <h2>
        Running now{' '}
        <span className="faint">
          {data.total > MAX_CARDS ? (
            <>
              the {MAX_CARDS} gravest of <Link to={sessionsUrl(wanted)}>all {count(data.total)}</Link>
            </>
          ) : (
            data.total
          )}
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
