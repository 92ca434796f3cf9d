import type { Session, SessionSummary } from '../api/types.generated.ts';
import { Status } from '../ui/badges.tsx';
import { Meter } from '../ui/bars.tsx';
import { compact, cost, headline, percent, UNKNOWN } from '../ui/format.ts';
import { useNow } from '../ui/text.tsx';
import { allowances } from './budget.ts';

// How a session is put wherever it is listed.

type Usage = Pick<Session, 'cost_usd' | 'unpriced_calls' | 'total_tokens'>;

/** An agent that dies sends no end, nor do many files. One that is silent this long, or untimed, shows as idle. */
const IDLE_MS = 10 * 60_000;

export const isActive = ({ status, untimed, last_event_at }: SessionSummary, nowMs: number) =>
  status === 'running' && !untimed && nowMs - Date.parse(last_event_at) < IDLE_MS;

export const titleOf = ({ task, session_id }: SessionSummary) => headline(task ?? '') || session_id;

/** Many files record no usage, which is not the same as using nothing. */
export const tokensOf = ({ total_tokens }: Usage) => (total_tokens ? compact(total_tokens) : UNKNOWN);

export function costOf({ cost_usd, unpriced_calls, total_tokens }: Usage): string {
  return cost_usd === 0 && total_tokens === 0 ? UNKNOWN : cost(cost_usd, unpriced_calls);
}

export function SessionStatus({ session }: { session: SessionSummary }) {
  const now = useNow();
  return (
    <Status status={session.status === 'running' && !isActive(session, now) ? 'idle' : session.status} />
  );
}

export function BudgetLeft({ session, blank = UNKNOWN }: { session: Session; blank?: string }) {
  const [tightest] = allowances(session, useNow());
  if (!tightest) return <span className="faint">{blank}</span>;
  return (
    <span className="budget-left" title={tightest.text}>
      <Meter share={tightest.shareLeft} tone={tightest.tone} />
      <span>
        {percent(tightest.shareLeft * 100, 0)} <span className="faint">{tightest.kind}</span>
      </span>
    </span>
  );
}
