import { useErrors } from '../api/errors.ts';
import type { ListQuery } from '../api/session-list.ts';
import { AgentSelect, GroupChips, LabelSelect, useGroupFilters } from '../filters/groups.tsx';
import { TimeRange, usePeriod, useUsualRange } from '../filters/time-range.tsx';
import { Link } from '../ui/link.tsx';
import { Page } from '../ui/page.tsx';
import { BadSetting, Empty, Loaded } from '../ui/states.tsx';
import { errorsUrl, useSettings } from '../ui/url.ts';
import { FailingRunsOf } from './failing-runs.tsx';
import { Lessons } from './lessons.tsx';
import { CutNote, ErrorTable, ToolTable } from './tables.tsx';
import './errors.css';

function AllErrors({ view }: { view: ListQuery }) {
  return (
    <Loaded query={useErrors(view)}>
      {(found) => (
        <>
          {found.cut && <CutNote />}
          {found.tools.length === 0 ? (
            <div className="panel">
              <Empty title="No tool call failed in the runs of this period" />
            </div>
          ) : (
            <div className="errors-and-tools">
              <ErrorTable found={found} view={view} />
              <ToolTable found={found} view={view} />
            </div>
          )}
          <Lessons aside="of the whole project, whatever the filters" />
        </>
      )}
    </Loaded>
  );
}

function ErrorsPage({ usual }: { usual: string }) {
  const { setting } = useSettings();
  const { period, isBad } = usePeriod(usual);
  const view = { ...useGroupFilters(), ...period };
  const [tool, error] = [setting('tool'), setting('error')];
  const controls = (
    <search className="filters" aria-label="Filters">
      <TimeRange usual={usual} />
      <AgentSelect />
      <LabelSelect />
      <GroupChips />
    </search>
  );
  const trail = (
    <span className="trail">
      <Link to={errorsUrl(view)}>All errors</Link>{' '}
      {error && (
        <>
          / <Link to={errorsUrl({ ...view, tool })}>{tool}</Link>
        </>
      )}
    </span>
  );
  return (
    <Page
      title={tool ? error || `Failures of ${tool}` : 'Errors and tools'}
      lead={tool ? trail : 'What fails most, in which runs, and how earlier runs got past it.'}
      actions={controls}
    >
      {isBad && <BadSetting name="range" />}
      {!isBad && (tool ? <FailingRunsOf view={view} tool={tool} error={error} /> : <AllErrors view={view} />)}
    </Page>
  );
}

export function ErrorsView() {
  return <Loaded query={useUsualRange()}>{(usual) => <ErrorsPage usual={usual ?? 'all'} />}</Loaded>;
}
