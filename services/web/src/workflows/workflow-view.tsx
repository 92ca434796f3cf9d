import type { ContextStats, WorkflowTrajectory } from '../api/types.generated.ts';
import { useWorkflow } from '../api/workflows.ts';
import { Status } from '../ui/badges.tsx';
import { compact, count, dateTime, duration, percent, plural, UNKNOWN } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Figure, Figures, Page, Panel } from '../ui/page.tsx';
import { Loaded } from '../ui/states.tsx';
import { sessionUrl, usePathId } from '../ui/url.ts';
import { ContextUse } from './context-use.tsx';
import { Phases } from './phases.tsx';
import { costOf } from './usage.tsx';

const MAX_SESSIONS = 30;

function Totals({
  workflow: { totals, trace_count, truncation_summary: truncation },
}: {
  workflow: WorkflowTrajectory;
}) {
  return (
    <Figures>
      <Figure
        label="Tokens"
        value={compact(totals.total_tokens)}
        note={`${compact(totals.tokens_in)} in, ${compact(totals.tokens_out)} out`}
      />
      <Figure
        label="Cost"
        value={costOf(totals)}
        note={totals.unpriced_calls > 0 && `${plural(totals.unpriced_calls, 'call')} without a price`}
      />
      <Figure
        label="Model calls"
        value={count(totals.call_count)}
        note={`in ${plural(trace_count, 'trace')}`}
      />
      <Figure label="Time in the model" value={duration(totals.duration_ms || null)} />
      <Figure
        label="Truncated"
        value={truncation.total_calls ? percent(truncation.truncation_rate) : UNKNOWN}
        note={`${count(truncation.truncated_calls)} of ${plural(truncation.total_calls, 'call')} with a budget`}
      />
    </Figures>
  );
}

function Sessions({ stats }: { stats: ContextStats }) {
  const ids = [...new Set(stats.calls?.map((call) => call.session_id))].slice(0, MAX_SESSIONS);
  if (ids.length === 0) return null;
  return (
    <Panel title="Latest sessions">
      <div className="panel-body origin">
        {ids.map((id) => (
          <Link key={id} className="mono" to={sessionUrl(id)}>
            {id}
          </Link>
        ))}
      </div>
    </Panel>
  );
}

export function WorkflowView() {
  const slug = usePathId();
  const query = useWorkflow(slug);
  const found = query.data?.workflow;
  const lead = found && (
    <div className="origin">
      <Status status={found.status} />
      <span>Started {dateTime(found.started_at)}</span>
    </div>
  );
  return (
    <Page title={slug} lead={lead}>
      <Loaded query={query}>
        {({ workflow, stats }) => (
          <>
            <Totals workflow={workflow} />
            <Phases workflow={workflow} />
            <ContextUse stats={stats} />
            <Sessions stats={stats} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
