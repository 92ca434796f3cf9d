import { type Overview, useOverview } from '../api/overview.ts';
import { NothingYet } from '../connect/connect-view.tsx';
import {
  AgentSelect,
  GroupChips,
  type GroupFilters,
  LabelSelect,
  useGroupFilters,
} from '../filters/groups.tsx';
import { TimeRange, usePeriod, useUsualRange } from '../filters/time-range.tsx';
import { RunningNow } from '../live/running-now.tsx';
import { count } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Page } from '../ui/page.tsx';
import { BadSetting, Empty, Loaded } from '../ui/states.tsx';
import { useSettings } from '../ui/url.ts';
import { Breakdown, GroupBy } from './breakdown.tsx';
import { Trends } from './trends.tsx';
import { Worse } from './worse.tsx';
import './overview.css';

function Findings({ overview, filters }: { overview: Overview; filters: GroupFilters }) {
  const { runs, judged, graded } = overview.total;
  if (runs === 0) {
    return (
      <div className="panel">
        <Empty title="No run matches this period and these filters">
          <Link to="/overview?range=all">Show all runs</Link>
        </Empty>
      </div>
    );
  }
  const worse = <Worse overview={overview} filters={filters} />;
  return (
    <>
      {overview.worse.length > 0 && worse}
      <Trends overview={overview} filters={{ ...filters }} />
      {overview.worse.length === 0 && worse}
      <Breakdown overview={overview} filters={filters} />
      <p className="panel-note">
        A run counts where it started, and each child agent is a run.{' '}
        {graded < judged &&
          `Of the ${count(judged)} outcomes, ${count(graded)} are verdicts. The rest are judged from how the run went, not by checking its work.`}
      </p>
    </>
  );
}

function FleetOverview({ usual }: { usual: string }) {
  const filters = useGroupFilters();
  const { period, isBad } = usePeriod(usual);
  const overview = useOverview({ ...filters, ...period, by: useSettings().setting('by') });
  const controls = (
    <search className="filters" aria-label="Filters">
      <TimeRange usual={usual} />
      <AgentSelect />
      <LabelSelect />
      <GroupChips />
      <GroupBy />
    </search>
  );
  return (
    <Page
      title="Overview"
      lead="How your agents are doing. Each figure and bar opens the runs behind it."
      actions={controls}
    >
      <RunningNow filters={{ ...filters }} />
      {isBad ? (
        <BadSetting name="range" />
      ) : (
        <Loaded query={overview}>{(found) => <Findings overview={found} filters={filters} />}</Loaded>
      )}
    </Page>
  );
}

export function OverviewView() {
  return (
    <Loaded query={useUsualRange()}>
      {(usual) => (usual ? <FleetOverview usual={usual} /> : <NothingYet />)}
    </Loaded>
  );
}
