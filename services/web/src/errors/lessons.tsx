import { Trash2 } from 'lucide-react';
import { useRef, useState } from 'react';
import { MAX_LESSONS, useLessonRemoval, useLessons } from '../api/errors.ts';
import { useIsAdmin } from '../api/projects.ts';
import type { Lesson } from '../api/types.generated.ts';
import { count, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Loaded } from '../ui/states.tsx';
import { TextBlock } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';

const FIRST_SHOWN = 2;

export const isLessonOf = (
  lesson: Lesson,
  { tool, lesson_prefixes }: { tool: string; lesson_prefixes: readonly string[] },
) => lesson.tool === tool && lesson_prefixes.some((prefix) => lesson.id.startsWith(prefix));

/** It asks first, since nothing brings a removed lesson back. */
function Removal({ id, onRemoved }: { id: string; onRemoved(): void }) {
  const [asking, setAsking] = useState(false);
  const { mutateAsync, isPending, error } = useLessonRemoval(id);
  // The failure is shown below.
  const remove = () => mutateAsync().then(onRemoved, () => {});
  return (
    <div className="cluster">
      {asking && (
        <span role="alert">
          {error?.message ?? 'No agent will be given it again, whatever later runs do.'}
        </span>
      )}
      <button type="button" className="button quiet" onClick={() => setAsking(!asking)}>
        {asking ? (
          'Keep it'
        ) : (
          <>
            <Trash2 /> Remove
          </>
        )}
      </button>
      {asking && (
        <button type="button" className="button danger" disabled={isPending} onClick={remove}>
          Remove for good
        </button>
      )}
    </div>
  );
}

function Item({ lesson, onRemoved }: { lesson: Lesson; onRemoved(): void }) {
  const { worked, failed, tasks, helped, missed, call_words } = lesson;
  const facts = [
    `Worked in ${count(worked)} of ${plural(worked + failed, 'run')}, on ${plural(tasks, 'task')}.`,
    helped + missed > 0 &&
      `Helped ${helped} of the last ${plural(helped + missed, 'time')} that it was given.`,
    call_words.length > 0 && `Only for calls with: ${call_words.join(', ')}.`,
    lesson.agent_id && `Only for ${lesson.agent_id}.`,
  ];
  return (
    <li>
      <div className="lesson-head">
        <h3 className="clamp">
          <span className="badge">
            <span className="one-line">{lesson.tool}</span>
          </span>{' '}
          <code>{lesson.error}</code>
        </h3>
        {useIsAdmin() && <Removal id={lesson.id} onRemoved={onRemoved} />}
      </div>
      <TextBlock text={lesson.text} />
      <p className="panel-note">
        {lesson.retired && <strong>No longer given, as it did not help. </strong>}
        {facts.filter(Boolean).join(' ')} Learnt from
        {lesson.session_ids.map((id) => (
          <Link key={id} className="lesson-source one-line" to={sessionUrl(id)}>
            {id}
          </Link>
        ))}
      </p>
    </li>
  );
}

export function Lessons({ only = () => true, aside }: { only?: (lesson: Lesson) => boolean; aside: string }) {
  const query = useLessons();
  const isAdmin = useIsAdmin();
  const [all, setAll] = useState(false);
  const [removed, setRemoved] = useState(0);
  const status = useRef<HTMLSpanElement>(null);
  function onRemoved() {
    setRemoved((before) => before + 1);
    // The button that had the focus has gone with its lesson.
    status.current?.focus();
  }
  const note = (
    <span ref={status} role="status" tabIndex={-1}>
      {removed > 0 ? `Removed ${plural(removed, 'lesson')}` : aside}
    </span>
  );
  return (
    <Panel title="Lessons" aside={note}>
      <Loaded query={query}>
        {({ items, next_cursor, notice }) => {
          const lessons = items.filter(only).sort((a, b) => b.worked - a.worked);
          return (
            <>
              {lessons.length === 0 ? (
                <p className="panel-body page-lead">
                  {notice ??
                    'None. A lesson forms when runs of different tasks get past the same error in the same way.'}
                </p>
              ) : (
                <ul className="lessons">
                  {lessons.slice(0, all ? undefined : FIRST_SHOWN).map((lesson) => (
                    <Item key={lesson.id} lesson={lesson} onRemoved={onRemoved} />
                  ))}
                </ul>
              )}
              {lessons.length > FIRST_SHOWN && (
                <div className="panel-foot">
                  <button type="button" className="button" aria-expanded={all} onClick={() => setAll(!all)}>
                    {all ? `Show the first ${FIRST_SHOWN}` : `Show all ${count(lessons.length)}`}
                  </button>
                </div>
              )}
              {next_cursor && (
                <p className="panel-foot">
                  This page reads {count(MAX_LESSONS)} lessons, and there are more.{' '}
                  <code>trimtab lessons</code> lists them all.
                </p>
              )}
              {!isAdmin && lessons.length > 0 && (
                <p className="panel-foot">Removing a lesson takes a key with the admin role.</p>
              )}
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
