import { useEffect, useState } from 'react';
import { MAX_CHOICES, useSameTask, useSessionSearch } from '../api/related.ts';
import type { SessionSummary } from '../api/types.generated.ts';
import { SessionStatus, titleOf } from '../session/summary.tsx';
import { SeverityBadge } from '../ui/badges.tsx';
import { dateTime, plural, words } from '../ui/format.ts';
import { Loaded } from '../ui/states.tsx';

const TYPING_MS = 200;
const MAX_QUERY_LENGTH = 200;

/** What tells one run of a task from another. */
export function RunFacts({ session }: { session: SessionSummary }) {
  const { verdict, severity, alarm_count, agent_id, model, tool_call_count, started_at, session_id } =
    session;
  const facts = [
    plural(tool_call_count, 'call'),
    agent_id,
    model,
    !session.untimed && dateTime(started_at),
    session_id,
  ];
  return (
    <span className="origin">
      <SessionStatus session={session} />
      {verdict && <span>Verdict: {words(verdict.outcome).toLowerCase()}</span>}
      {severity && alarm_count > 0 && (
        <SeverityBadge severity={severity} label={plural(alarm_count, 'alarm')} />
      )}
      <span className="faint">{facts.filter(Boolean).join(' · ')}</span>
    </span>
  );
}

interface ChoicesProps {
  readonly title: string;
  readonly sessions: readonly SessionSummary[];
  onPick(id: string): void;
}

function Choices({ title, sessions, onPick }: ChoicesProps) {
  if (sessions.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul aria-label={title}>
        {sessions.map((session) => (
          <li key={session.session_id}>
            <button type="button" onClick={() => onPick(session.session_id)}>
              <span className="title-link one-line">{titleOf(session)}</span>
              <RunFacts session={session} />
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

interface PickerProps {
  readonly label: string;
  /** The run on the other side, or empty. */
  readonly other: string;
  /** Whether it was opened by a button that has now gone. */
  readonly takesFocus: boolean;
  onPick(id: string): void;
}

function SameTask({ other, onPick }: Pick<PickerProps, 'other' | 'onPick'>) {
  return (
    <Loaded query={useSameTask(other)}>
      {({ items }) =>
        items.length > 0 ? (
          <>
            <Choices
              title="Other runs of the same task"
              sessions={items.filter((run) => run.same_text)}
              onPick={onPick}
            />
            <Choices
              title="Runs whose task begins the same way"
              sessions={items.filter((run) => !run.same_text)}
              onPick={onPick}
            />
          </>
        ) : (
          <p>No other run has the same task.</p>
        )
      }
    </Loaded>
  );
}

export function RunPicker({ label, other, takesFocus, onPick }: PickerProps) {
  const [typed, setTyped] = useState('');
  const [query, setQuery] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setQuery(typed.trim()), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const search = useSessionSearch(query);
  return (
    <div className="run-picker">
      <input
        className="field"
        type="search"
        aria-label={`Find ${label}`}
        placeholder="Find a run by its task, id, agent, model or label"
        maxLength={MAX_QUERY_LENGTH}
        // biome-ignore lint/a11y/noAutofocus: only after a press that asks for it
        autoFocus={takesFocus}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <div className="run-choices">
        {other && !query && <SameTask other={other} onPick={onPick} />}
        <Loaded query={search}>
          {({ items, next_cursor }) => {
            const sessions = items.filter(({ session_id }) => session_id !== other);
            if (sessions.length === 0)
              return <p role="status">{query ? 'No run has these words.' : 'There is no run to choose.'}</p>;
            return (
              <>
                <Choices title={query ? 'Matches' : 'Latest runs'} sessions={sessions} onPick={onPick} />
                {next_cursor && <p>These are the newest {MAX_CHOICES}. Add words to find an older run.</p>}
              </>
            );
          }}
        </Loaded>
      </div>
    </div>
  );
}
