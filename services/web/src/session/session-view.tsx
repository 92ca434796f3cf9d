import { Columns2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import { isMissing } from '../api/client.ts';
import { useAssessments, useOutline } from '../api/history.ts';
import { useTree } from '../api/related.ts';
import { useSession } from '../api/sessions.ts';
import type { Session } from '../api/types.generated.ts';
import { dateTime } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Page } from '../ui/page.tsx';
import { Failure, Loaded } from '../ui/states.tsx';
import { Toast } from '../ui/toast.tsx';
import { compareUrl, sessionsUrl, sessionUrl, usePathId, workflowUrl } from '../ui/url.ts';
import { Alarms } from './alarms.tsx';
import { Children } from './children.tsx';
import { BlockPanel } from './context-block.tsx';
import { ExportMenu } from './export-menu.tsx';
import { SessionFigures } from './figures.tsx';
import { VerdictPanel } from './judging.tsx';
import { Plots } from './plots.tsx';
import { useRemarks } from './remarks.ts';
import { buildRows } from './rows.ts';
import { RunContext, useRun } from './run-context.ts';
import { SessionStatus, titleOf } from './summary.tsx';
import { Timeline } from './timeline.tsx';
import './session.css';

const NONE: readonly never[] = [];
const CHILDREN_AT_ONCE = 200;
const MAX_CHILDREN = 20_000;

function Parent({ id }: { id: string }) {
  const { tree } = useRun();
  if (tree?.parent === null) return <span>Its parent {id} is not recorded</span>;
  return (
    <Link to={sessionUrl(id)} title={tree && titleOf(tree.parent)}>
      Parent session
    </Link>
  );
}

function Origin({ session, workflow }: { session: Session; workflow?: string }) {
  const { agent_id, parent_session_id } = session;
  return (
    <div className="origin">
      <SessionStatus session={session} />
      {agent_id && <Link to={sessionsUrl({ agent: agent_id })}>{agent_id}</Link>}
      {Object.entries(session.labels).map(([name, value]) => (
        <span key={name}>{`${name}: ${value}`}</span>
      ))}
      {session.model && <span>{session.model}</span>}
      {workflow && <Link to={workflowUrl(workflow)}>Workflow {workflow}</Link>}
      {parent_session_id && <Parent id={parent_session_id} />}
      <span>{`${session.untimed ? 'Imported ' : ''}${dateTime(session.started_at)}`}</span>
      {session.task && <code>{session.session_id}</code>}
    </div>
  );
}

function Run({ session }: { session: Session }) {
  const id = session.session_id;
  const outline = useOutline(id);
  const judged = useAssessments(id);
  const remarks = useRemarks(session, outline);
  const events = outline.query.data?.items ?? NONE;
  const assessments = judged.data?.items ?? NONE;
  const rows = useMemo(() => buildRows(events, assessments), [events, assessments]);
  const alarms = useMemo(() => assessments.filter(({ severity }) => severity !== 'info'), [assessments]);
  const workflow = useMemo(() => events.find((event) => event.type === 'workflow_updated')?.slug, [events]);
  const namesChildren = useMemo(() => events.some((event) => 'child_session_id' in event), [events]);
  const [childLimit, setChildLimit] = useState(CHILDREN_AT_ONCE);
  const hasChildren = session.with_children.session_count > 1;
  const hasRelatives = namesChildren || session.parent_session_id !== null || hasChildren;
  const tree = useTree(id, childLimit, hasRelatives);
  return (
    <RunContext value={{ session, remarks, tree: tree.data }}>
      <Page
        title={titleOf(session)}
        lead={<Origin session={session} workflow={workflow} />}
        actions={
          <>
            <Link className="button" to={compareUrl(id)}>
              <Columns2 /> Compare
            </Link>
            <ExportMenu id={id} />
          </>
        }
      >
        <div className="overview">
          <SessionFigures session={session} outline={outline} />
          {session.total_tokens > 0 && (
            <Plots events={events} maxTokens={session.live?.budget.max_tokens} tall={hasChildren} />
          )}
        </div>
        <Children
          session={session}
          query={tree}
          onMore={() => setChildLimit(Math.min(2 * childLimit, MAX_CHILDREN))}
        />
        <div className="run">
          {/* It comes first for the keyboard, which could never tab past a long timeline. */}
          <div className="run-side stack">
            <VerdictPanel />
            {judged.error && (!judged.data || judged.data.more) && (
              <Failure error={judged.error} retry={judged.refetch} />
            )}
            <Alarms alarms={alarms} />
            {!judged.isPending && <BlockPanel firstAlarm={alarms[0]} />}
          </div>
          <Timeline session={session} outline={outline} rows={rows} />
        </div>
        {remarks.error && (
          <Toast onClose={remarks.dismissError}>That was not saved. {remarks.error.message}</Toast>
        )}
      </Page>
    </RunContext>
  );
}

export function SessionView() {
  const id = usePathId();
  const query = useSession(id);
  if (query.data && !isMissing(query.error)) return <Run key={id} session={query.data} />;
  return (
    <Page title="Session" lead={<code>{id}</code>}>
      <div className="panel">
        <Loaded query={query}>{() => null}</Loaded>
      </div>
    </Page>
  );
}
