import { useEffect, useMemo, useRef, useState } from 'react';
import { type Outline, PREVIEW_LENGTH } from '../api/history.ts';
import type { Session } from '../api/types.generated.ts';
import { Choice } from '../ui/choice.tsx';
import { count } from '../ui/format.ts';
import { useNavigate } from '../ui/link.tsx';
import { Empty, Failure, Loaded } from '../ui/states.tsx';
import { sessionUrl, useSettings } from '../ui/url.ts';
import { Course } from './course.tsx';
import { describe } from './describe.ts';
import { RowList } from './row-list.tsx';
import { assessmentKey, callKey, type Row } from './rows.ts';
import './timeline.css';

const SHOWS = [
  ['', 'All'],
  ['calls', 'Calls'],
  ['messages', 'Messages'],
  ['problems', 'Problems'],
] as const;

function isShown(row: Row, show: string, find: string): boolean {
  const has = (...texts: (string | undefined)[]) => texts.some((text) => text?.toLowerCase().includes(find));
  if (row.assessment) {
    const { severity, observer_name, summary } = row.assessment;
    return (!show || (show !== 'messages' && severity !== 'info')) && has(observer_name, summary);
  }
  const { kind, label, text, result, failed } = describe(row);
  if (show === 'calls' && kind !== 'tool') return false;
  if (show === 'messages' && kind !== 'user' && kind !== 'agent' && kind !== 'thought') return false;
  return (show !== 'problems' || failed === true) && has(label, text, result);
}

function Progress({ session, outline: { query, full, raiseLimit } }: Omit<TimelineProps, 'rows'>) {
  if (query.error && query.data?.more) return <Failure error={query.error} retry={query.refetch} />;
  if (!query.data?.more) return null;
  return (
    <div className="panel-foot cluster" role="status">
      {count(query.data.items.length)} of {count(session.event_count)} events loaded
      {full && (
        <button type="button" className="button" onClick={raiseLimit}>
          Load more
        </button>
      )}
    </div>
  );
}

/** It holds its own text, since the URL follows a moment later and would move the caret. */
function FilterField({ value, onChange }: { value: string; onChange(value: string): void }) {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (field.current && field.current !== document.activeElement) field.current.value = value;
  }, [value]);
  return (
    <input
      ref={field}
      className="field"
      type="search"
      aria-label="Filter the timeline"
      placeholder="Filter"
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

interface TimelineProps {
  readonly session: Session;
  readonly outline: Outline;
  readonly rows: readonly Row[];
}

export function Timeline({ session, outline, rows }: TimelineProps) {
  const { setting, change } = useSettings();
  const navigate = useNavigate();
  const [inView, setInView] = useState<readonly [number, number]>([0, 0]);
  const [show, find] = [setting('show'), setting('find')];
  const [call, assessment, eventId] = [setting('call'), setting('assessment'), setting('event')];
  const target = useMemo(() => {
    if (call) return callKey(call);
    if (assessment) return assessmentKey(assessment);
    return eventId && (rows.find(({ event }) => event?.event_id === eventId)?.key ?? '');
  }, [rows, call, assessment, eventId]);
  const shown = useMemo(
    () => (show || find ? rows.filter((row) => isShown(row, show, find.toLowerCase())) : rows),
    [rows, show, find],
  );
  const filter = (changes: Record<string, string>) =>
    change({ ...changes, call: '', assessment: '', event: '' }, { replace: true });
  const goTo = (index: number) =>
    navigate(sessionUrl(session.session_id, index), { preventScrollReset: true });

  return (
    <section className="panel timeline" aria-label="Timeline">
      <div className="timeline-head">
        <div className="timeline-tools">
          <h2>Timeline</h2>
          <Choice label="Show" value={show} options={SHOWS} onChange={(value) => filter({ show: value })} />
          <FilterField value={find} onChange={(value) => filter({ find: value })} />
          <form
            onSubmit={(event) => {
              event.preventDefault();
              goTo(Number(new FormData(event.currentTarget).get('call')));
            }}
          >
            <input
              className="field"
              type="number"
              name="call"
              aria-label="Go to call"
              placeholder="Go to call"
              required
              min={1}
              max={session.tool_call_count}
            />
          </form>
        </div>
        {session.tool_call_count > 1 && (
          <Course rows={rows} callCount={session.tool_call_count} inView={inView} onPick={goTo} />
        )}
      </div>
      <Loaded query={outline.query}>
        {({ more }) =>
          shown.length === 0 && !more ? (
            <Empty title="Nothing in this run matches">
              {find &&
                `The filter reads the first ${PREVIEW_LENGTH} characters of each event. Search reads more.`}
            </Empty>
          ) : (
            <RowList
              rows={shown}
              target={target}
              follow={session.status === 'running' && !more}
              onView={setInView}
            />
          )
        }
      </Loaded>
      <Progress session={session} outline={outline} />
    </section>
  );
}
