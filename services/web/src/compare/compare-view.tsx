import { ArrowLeftRight } from 'lucide-react';
import { useOutline } from '../api/history.ts';
import { useSession, useSessions } from '../api/sessions.ts';
import { SessionStatus, titleOf } from '../session/summary.tsx';
import { SeverityBadge } from '../ui/badges.tsx';
import { Legend, type Series } from '../ui/bars.tsx';
import { Select } from '../ui/choice.tsx';
import { Link } from '../ui/link.tsx';
import { Page } from '../ui/page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { compareUrl, sessionUrl, useSettings } from '../ui/url.ts';
import { Calls } from './calls.tsx';
import { RUN_A, RUN_B, TokenRace, Totals } from './totals.tsx';
import './compare.css';

const CHOICES = 200;

function Picked({ id }: { id: string }) {
  return (
    <Loaded query={useSession(id)}>
      {(session) => (
        <>
          <Link className="title-link clamp" to={sessionUrl(id)}>
            {titleOf(session)}
          </Link>
          <div className="origin">
            <SessionStatus session={session} />
            {session.severity && <SeverityBadge severity={session.severity} />}
            <span className="faint">{[session.agent_id, session.model].filter(Boolean).join(' · ')}</span>
          </div>
        </>
      )}
    </Loaded>
  );
}

function Side({ run, id, onPick }: { run: Series; id: string; onPick(id: string): void }) {
  // It follows no news, so that the list holds still under the pointer.
  const { data = [] } = useSessions({ limit: CHOICES }, '');
  const options = data.map(
    ({ session_id, task }) => [session_id, [session_id, task].filter(Boolean).join(': ')] as const,
  );
  return (
    <section className="panel compared-run" aria-label={run.label}>
      <div className="panel-head">
        <Legend series={[run]} />
        <Select
          label={run.label}
          value={id}
          options={[['', 'Choose a session'], ...options]}
          onChange={onPick}
        />
      </div>
      {id && (
        <div className="panel-body">
          <Picked id={id} />
        </div>
      )}
    </section>
  );
}

function Comparison({ a, b }: { a: string; b: string }) {
  const [first, second] = [useSession(a).data, useSession(b).data];
  const [outlineA, outlineB] = [useOutline(a).query, useOutline(b).query];
  if (!first || !second) return null;
  return (
    <Loaded query={outlineA}>
      {({ items: eventsA }) => (
        <Loaded query={outlineB}>
          {({ items: eventsB }) => (
            <>
              <div className="pair">
                <Totals a={first} b={second} />
                <TokenRace a={eventsA} b={eventsB} />
              </div>
              <Calls a={eventsA} b={eventsB} />
            </>
          )}
        </Loaded>
      )}
    </Loaded>
  );
}

export function CompareView() {
  const { setting, change } = useSettings();
  const [a, b] = [setting('a'), setting('b')];
  const swap = (
    <Link className="button" to={compareUrl(b, a)}>
      <ArrowLeftRight /> Swap
    </Link>
  );
  return (
    <Page title="Compare" lead="Two runs side by side, and where they part." actions={a && b && swap}>
      <div className="pair">
        <Side run={RUN_A} id={a} onPick={(id) => change({ a: id })} />
        <Side run={RUN_B} id={b} onPick={(id) => change({ b: id })} />
      </div>
      {a && b ? (
        <Comparison key={compareUrl(a, b)} a={a} b={b} />
      ) : (
        <Empty title="Choose two runs">
          The lists have the newest {CHOICES}. You can also tick any two on the{' '}
          <Link to="/sessions">Sessions</Link> page.
        </Empty>
      )}
    </Page>
  );
}
