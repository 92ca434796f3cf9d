import {
  Bot,
  Brain,
  ChevronRight,
  CircleAlert,
  Cpu,
  Dot,
  Flag,
  GitFork,
  type LucideIcon,
  UserRound,
} from 'lucide-react';
import { duration } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { sessionUrl } from '../ui/url.ts';
import { type Description, describe } from './describe.ts';
import { EventDetail } from './event-detail.tsx';
import type { EventRow } from './rows.ts';
import { useRun } from './run-context.ts';

const ICONS: Readonly<Record<Description['kind'], LucideIcon>> = {
  tool: ChevronRight,
  model: Cpu,
  user: UserRound,
  agent: Bot,
  thought: Brain,
  child: GitFork,
  error: CircleAlert,
  edge: Flag,
  note: Dot,
};

function ChildLink({ id }: { id: string }) {
  if (useRun().tree?.unrecorded_session_ids.includes(id))
    return <span className="event-child one-line faint">The child's session {id} is not recorded</span>;
  return (
    <Link className="event-child one-line" to={sessionUrl(id)}>
      Open the child's session {id}
    </Link>
  );
}

interface Props {
  readonly row: EventRow;
  readonly open: boolean;
  onToggle(): void;
}

export function EventLine({ row, open, onToggle }: Props) {
  const { event } = row;
  const { kind, label, text, result, failed } = describe(row);
  const Icon = ICONS[kind];
  const child = 'child_session_id' in event ? event.child_session_id : undefined;
  return (
    <div className="event" data-kind={kind} data-failed={failed || undefined}>
      <button type="button" className="event-line" aria-expanded={open} onClick={onToggle}>
        <span className="event-mark">
          {event.type === 'tool_invoked' ? <span className="call-number">{event.call_index}</span> : <Icon />}
        </span>
        <span className="event-label one-line" title={label}>
          {label}
        </span>
        <span className="event-text">
          <span className="one-line">{text}</span>
          {failed && kind === 'tool' && <span className="event-failed">failed</span>}
          {result && <span className="event-result one-line">{result}</span>}
        </span>
        <span className="event-duration wide-only">
          {'duration_ms' in event && duration(event.duration_ms)}
        </span>
      </button>
      {child && <ChildLink id={child} />}
      {open && <EventDetail row={row} />}
    </div>
  );
}
