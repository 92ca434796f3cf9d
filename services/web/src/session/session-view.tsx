import { Columns2 } from 'lucide-react';
import { useMemo } from 'react';
import { isMissing } from '../api/client.ts';
import { useAssessments, useOutline } from '../api/history.ts';
import { useSession } from '../api/sessions.ts';
import type { Session } from '../api/types.generated.ts';
import { dateTime, words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Page } from '../ui/page.tsx';
import { Failure, Loaded } from '../ui/states.tsx';
import { compareUrl, sessionsUrl, sessionUrl, usePathId, workflowUrl } from '../ui/url.ts';
import { ExportMenu } from './export-menu.tsx';
import { SessionFigures } from './figures.tsx';
import { Plots } from './plots.tsx';
import { buildRows } from './rows.ts';
import { Alarms, Children, ContextBlock } from './side-panels.tsx';
import { SessionStatus, titleOf } from './summary.tsx';
import { Timeline } from './timeline.tsx';
import './session.css';

const NONE: readonly never[] = [];

function Origin({ session, workflow }: { session: Session; workflow?: string }) {
  const { agent_id, parent_session_id } = session;
  return (
    <div className="origin">
      <SessionStatus session={session} />
      {agent_id && <Link to={sessionsUrl({ agent: agent_id })}>{agent_id}</Link>}
      {session.verdict && (
        <span title={session.verdict.reason ?? undefined}>Graded: {words(session.verdict.outcome)}</span>
      )}
      {Object.entries(session.labels).map(([name, value]) => (
        <span key={name}>{`${name}: ${value}`}</span>
      ))}
      {session.model && <span>{session.model}</span>}
      {workflow && <Link to={workflowUrl(workflow)}>Workflow {workflow}</Link>}
      {parent_session_id && <Link to={sessionUrl(parent_session_id)}>Parent session</Link>}
      <span>{`${session.untimed ? 'Imported ' : ''}${dateTime(session.started_at)}`}</span>
      <code>{session.session_id}</code>
    </div>
  );
}

function Run({ session }: { session: Session }) {
  const id = session.session_id;
  const outline = useOutline(id);
  const judged = useAssessments(id);
  const events = outline.query.data?.items ?? NONE;
  const assessments = judged.data?.items ?? NONE;
  const rows = useMemo(() => buildRows(events, assessments), [events, assessments]);
  const workflow = useMemo(() => events.find((event) => event.type === 'workflow_updated')?.slug, [events]);
  return (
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
        <SessionFigures session={session} />
        {session.total_tokens > 0 && <Plots events={events} maxTokens={session.live?.budget.max_tokens} />}
      </div>
      <div className="run">
        {/* It comes first for the keyboard, which could never tab past a long timeline. */}
        <div className="run-side stack">
          {judged.error && !judged.data && <Failure error={judged.error} retry={judged.refetch} />}
          <Alarms assessments={assessments} />
          <ContextBlock session={session} />
          <Children session={session} />
        </div>
        <Timeline session={session} outline={outline} rows={rows} />
      </div>
    </Page>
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
