import { ListTree } from 'lucide-react';
import { useState } from 'react';
import { useTrajectory } from '../api/memory.ts';
import type { Trajectory } from '../api/types.generated.ts';
import { compact, count, dateTime, decimal, duration } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Figure, Figures, Page, Panel } from '../ui/page.tsx';
import { Loaded } from '../ui/states.tsx';
import { TextBlock } from '../ui/text.tsx';
import { sessionUrl, usePathId } from '../ui/url.ts';
import { Outcome, Tags } from './outcome.tsx';
import { isCaptured, outcomeOf, titleOf, totalsOf } from './trajectory-data.ts';

function Totals({ trajectory }: { trajectory: Trajectory }) {
  const { steps, toolCalls, failedCalls, tokens, durationMs } = totalsOf(trajectory);
  return (
    <Figures>
      <Figure label="Steps" value={count(steps)} />
      <Figure label="Tool calls" value={count(toolCalls)} />
      <Figure label="Failed calls" value={count(failedCalls)} />
      <Figure label="Tokens" value={compact(tokens)} />
      <Figure label="Duration" value={duration(durationMs)} />
    </Figures>
  );
}

function Judgement({ trajectory }: { trajectory: Trajectory }) {
  const { outcome_score, score_reasoning, processed_by } = trajectory;
  const { reasons } = outcomeOf(trajectory);
  const byModel = processed_by !== null && processed_by !== 'heuristic';
  return (
    <Panel
      title="How it was judged"
      aside={
        outcome_score !== null && `score ${decimal(outcome_score, 2)}, by ${byModel ? processed_by : 'rule'}`
      }
    >
      <div className="panel-body stack prose">
        {(byModel || reasons.length === 0) && <p>{score_reasoning ?? 'No reasons are recorded.'}</p>}
        {reasons.length > 0 && (
          <ul>
            {[...new Set(reasons)].map((reason) => (
              <li key={reason}>{reason}</li>
            ))}
          </ul>
        )}
      </div>
    </Panel>
  );
}

/** It can be megabytes, so it is laid out only when asked for. */
function Data({ trajectory }: { trajectory: Trajectory }) {
  const [open, setOpen] = useState(false);
  return (
    <details className="panel panel-body" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Its data, as JSON</summary>
      {open && <TextBlock text={JSON.stringify(trajectory.data, null, 2)} />}
    </details>
  );
}

export function TrajectoryView() {
  const query = useTrajectory(usePathId());
  const found = query.data;
  const lead = found && (
    <div className="origin">
      <Outcome trajectory={found} />
      {found.agent_id && <span>{found.agent_id}</span>}
      <span>{dateTime(found.created_at)}</span>
      <span className="cluster">
        <Tags tags={found.tags} />
      </span>
    </div>
  );
  const timeline = found && isCaptured(found) && (
    <Link className="button primary" to={sessionUrl(found.session_id)}>
      <ListTree /> Timeline
    </Link>
  );
  return (
    <Page title={found ? titleOf(found) : 'Trajectory'} lead={lead} actions={timeline}>
      <Loaded query={query}>
        {(trajectory) => (
          <>
            <Totals trajectory={trajectory} />
            <div className="pair">
              <Panel title="Summary">
                <p className="panel-body prose">
                  {trajectory.searchable_summary ?? 'It has not been processed yet.'}
                </p>
              </Panel>
              <Judgement trajectory={trajectory} />
            </div>
            <Data trajectory={trajectory} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
