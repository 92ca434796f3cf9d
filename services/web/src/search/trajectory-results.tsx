import {
  MAX_TRAJECTORIES,
  type TrajectoryFilters,
  useTrajectories,
  useTrajectorySearch,
} from '../api/memory.ts';
import type { Trajectory } from '../api/types.generated.ts';
import { decimal } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Empty, Loaded, ShowMore } from '../ui/states.tsx';
import { Ago } from '../ui/text.tsx';
import { sessionUrl, trajectoryUrl } from '../ui/url.ts';
import { Marked } from './marked.tsx';
import { Outcome, Tags } from './outcome.tsx';
import { Tally } from './tally.tsx';
import { isCaptured, outcomeOf, titleOf } from './trajectory-data.ts';

const MAX_TAGS = 5;

function Result({
  trajectory,
  query = '',
  similarity,
}: {
  trajectory: Trajectory;
  query?: string;
  similarity?: number;
}) {
  const { id, session_id, agent_id, outcome_score, tags, created_at } = trajectory;
  const title = titleOf(trajectory).replace(/\s+/g, ' ');
  // A summary that was extracted from the run opens with the prompt, which is the title already.
  const summary = trajectory.searchable_summary ?? '';
  const rest = summary.includes(title) ? summary.slice(summary.indexOf(title) + title.length) : summary;
  return (
    <li>
      <div className="result-head">
        <Link className="title-link one-line" to={trajectoryUrl(id)}>
          <Marked text={title} query={query} length={160} />
        </Link>
        {similarity !== undefined && <span className="result-score">match {decimal(similarity, 2)}</span>}
      </div>
      <p>
        <Marked text={rest.trim().replaceAll('\n', ' · ')} query={query} />
      </p>
      <div className="result-facts">
        <Outcome trajectory={trajectory} />
        {outcome_score !== null && <span>score {decimal(outcome_score, 2)}</span>}
        {agent_id && <span>{agent_id}</span>}
        <Ago time={created_at} />
        {isCaptured(trajectory) && <Link to={sessionUrl(session_id)}>Timeline</Link>}
        <span className="cluster wide-only">
          <Tags tags={tags.filter((tag) => tag !== outcomeOf(trajectory).type).slice(0, MAX_TAGS)} />
        </span>
      </div>
    </li>
  );
}

export function LatestTrajectories({ filters }: { filters: TrajectoryFilters }) {
  const query = useTrajectories(filters);
  return (
    <Panel title="Latest trajectories">
      <Loaded query={query}>
        {(items) =>
          items.length === 0 ? (
            <Empty
              title={
                Object.values(filters).some(Boolean) ? 'None matches these filters' : 'No trajectories yet'
              }
            >
              A session becomes a trajectory when it ends, or has been silent for a while.
            </Empty>
          ) : (
            <ol className="results">
              {items.map((trajectory) => (
                <Result key={trajectory.id} trajectory={trajectory} />
              ))}
            </ol>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Panel>
  );
}

export function TrajectoryResults(props: { query: string; mode: string; filters: TrajectoryFilters }) {
  const { query, mode, filters } = props;
  const search = useTrajectorySearch({ ...filters, query, mode });
  return (
    <Panel
      title="Best matches"
      aside={<Tally found={search.data?.results.length} limit={MAX_TRAJECTORIES} />}
    >
      <Loaded query={search}>
        {({ results, notice }) => (
          <>
            {notice && <p className="search-notice">{notice}</p>}
            {results.length === 0 ? (
              <Empty title="No trajectory matches">Try other words, or search the turns.</Empty>
            ) : (
              <ol className="results">
                {results.map((result) => (
                  <Result key={result.trajectory.id} query={query} {...result} />
                ))}
              </ol>
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
