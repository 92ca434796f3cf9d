import { useContextBlock, useSessions } from '../api/sessions.ts';
import type { Assessment, Session } from '../api/types.generated.ts';
import { rankOf, SeverityBadge, SeverityMark } from '../ui/badges.tsx';
import { compact, cost, count, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Loaded, ShowMore } from '../ui/states.tsx';
import { CopyButton, Sentence, TextBlock } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';
import { SessionStatus, titleOf } from './summary.tsx';

/** The same characters, with each observer's heading in its severity's colour. */
function withHeadings(context: string) {
  return context.split(/^(#{2,3} .*)$/m).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      // biome-ignore lint/suspicious/noArrayIndexKey: parts have no identity but their place
      <span key={index} className="context-heading" data-tone={/\[(\w+)\]$/.exec(part)?.[1]}>
        {part}
      </span>
    ),
  );
}

export function ContextBlock({ session }: { session: Session }) {
  const query = useContextBlock(session.session_id);
  const text = query.data?.context;
  return (
    <Panel
      title="What the agent would be told now"
      aside={text && <CopyButton text={text} what="the block" />}
    >
      <Loaded query={query}>
        {({ context }) =>
          context ? (
            <div className="context-block">
              <TextBlock text={withHeadings(context)} />
            </div>
          ) : (
            <p className="panel-body faint">
              {session.feedback_withheld
                ? 'Nothing. This session is in the holdout, so it is given no feedback.'
                : 'Nothing. No observer has anything to add to its next prompt.'}
            </p>
          )
        }
      </Loaded>
    </Panel>
  );
}

/** For each observer that raised an alarm, the first of its gravest. */
export function Alarms({ assessments }: { assessments: readonly Assessment[] }) {
  const alarms = assessments.filter(({ severity }) => severity !== 'info');
  const groups = [...Map.groupBy(alarms, (alarm) => alarm.observer_name).values()]
    .map((all) => ({ all, worst: all.reduce((a, b) => (rankOf(b.severity) > rankOf(a.severity) ? b : a)) }))
    .sort((a, b) => rankOf(b.worst.severity) - rankOf(a.worst.severity));
  if (groups.length === 0) return null;
  return (
    <Panel title="What went wrong" aside={plural(alarms.length, 'alarm')}>
      <ul className="side-list">
        {groups.map(({ all, worst }) => (
          <li key={worst.observer_name}>
            <Link
              to={`${sessionUrl(worst.session_id)}?${new URLSearchParams({ assessment: worst.assessment_id })}`}
              preventScrollReset
            >
              <span className="side-line" data-tone={worst.severity}>
                <SeverityMark severity={worst.severity} />
                <strong className="toned one-line">{worst.observer_name}</strong>
                <span className="faint">
                  {worst.severity} at call {count(worst.call_index)}
                  {all.length > 1 && `, and ${count(all.length - 1)} more`}
                </span>
              </span>
              <span className="clamp">
                <Sentence text={worst.summary} />
              </span>
            </Link>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function Children({ session }: { session: Session }) {
  const children = useSessions({ parent_session_id: session.session_id, limit: 20 });
  if (!children.data?.length) return null;
  const all = session.with_children;
  return (
    <Panel title="Child agents">
      <ul className="side-list">
        {children.data.map((child) => (
          <li key={child.session_id}>
            <Link to={sessionUrl(child.session_id)}>
              <span className="clamp">{titleOf(child)}</span>
              <span className="side-line">
                <SessionStatus session={child} />
                <span className="faint">{plural(child.tool_call_count, 'call')}</span>
                {child.severity && child.severity !== 'info' && <SeverityBadge severity={child.severity} />}
              </span>
            </Link>
          </li>
        ))}
      </ul>
      <ShowMore query={children} />
      <p className="panel-foot">
        With its children: {plural(all.tool_call_count, 'call')}, {compact(all.total_tokens)} tokens,{' '}
        {cost(all.cost_usd, all.unpriced_calls)} and {plural(all.alarm_count, 'alarm')}
        {all.severity && all.severity !== 'info' && `, up to ${all.severity}`}. The figures above are this
        session's own.
      </p>
    </Panel>
  );
}
