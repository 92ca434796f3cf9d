import type { Assessment, LessonFound } from '@trimtab/events';
import type { Report } from '../observer.ts';
import { counted } from '../wording.ts';

const MAX_NAMED_RUNS = 2;
/** Another run's sender chose its id, so only a plain one goes into a prompt. */
const PLAIN_ID = /^[\w.:-]{1,80}$/;
const SAME_CALL_WORKED = 'After that, the call worked.';
/** In a lesson's steps, the call of a look-up and the arrow before what it showed. */
const LOOK_UP_CALL = /^.*\n→ /gm;

export function lessonReport({
  steps,
  call_changed,
  worked,
  failed,
  session_ids,
  call_index,
}: LessonFound): Report {
  const named = session_ids.filter((id) => PLAIN_ID.test(id)).slice(0, MAX_NAMED_RUNS);
  const runs = named.length > 0 ? ` (${named.join(', ')}${worked > named.length ? ', …' : ''})` : '';
  const misses = failed > 0 ? ` In ${counted(failed, 'other')} the same steps did not work.` : '';
  const result = call_changed
    ? 'Repeating the failed call never worked. A corrected, simpler one may work here too.'
    : SAME_CALL_WORKED;
  return {
    summary: `${counted(worked, 'earlier run')}${runs} got past this error.${misses}`,
    observations: [
      { category: 'recovery', description: 'What they did:', evidence: steps, call_indexes: [call_index] },
      { category: 'result', description: result },
    ],
  };
}

/**
 * An alarm with a lesson's way out in place of its own evidence. It has other words than the lesson, and only what the
 * look-ups showed, since a model that has passed over one text passes over its copy too.
 */
export function withWayOut(alarm: Assessment, lesson: Assessment): Assessment {
  const [recovery, result] = lesson.observations;
  const evidence = recovery?.evidence?.replace(LOOK_UP_CALL, '');
  const suggestion =
    result?.description === SAME_CALL_WORKED
      ? 'Take these steps first, if they apply here.'
      : 'Write a new, much simpler call that uses only this.';
  return {
    ...alarm,
    observations: [
      { category: 'lesson', description: 'Earlier runs found this:', evidence, call_indexes: [] },
    ],
    suggestions: alarm.suggestions.length > 0 ? [suggestion] : [],
  };
}
