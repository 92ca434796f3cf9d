import type { EventOf, Micros, SessionRef } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { inHoldout } from '../holdout.ts';
import type { Lesson } from './lesson.ts';
import { stepsText } from './steps-text.ts';

export interface LessonUse extends SessionRef {
  readonly call_index: number;
  /** That of the session, so that a lesson does not make a run look longer. */
  readonly timestamp: Micros | undefined;
  /** Whether the agent is waiting for its context. */
  readonly asked: boolean;
}

/** Its id is fixed, so it counts once however many look it up. The mask may have grown since the runs were stored. */
export function lessonEvent(
  lesson: Lesson,
  use: LessonUse,
  holdout: number,
  mask: Mask,
): EventOf<'lesson_found'> {
  const { project, session_id, call_index, timestamp, asked } = use;
  const withheld = inHoldout('lessons', use, holdout);
  return {
    type: 'lesson_found',
    project,
    session_id,
    event_id: `trimtab:lesson:${call_index}${asked ? ':asked' : ''}`,
    timestamp,
    lesson_id: lesson.id,
    call_index,
    steps: withheld ? '' : mask(stepsText(lesson.steps)),
    call_changed: lesson.call_changed,
    worked: lesson.worked,
    failed: lesson.failed,
    session_ids: lesson.session_ids,
    asked,
    withheld,
    holdout: holdout || undefined,
  };
}
