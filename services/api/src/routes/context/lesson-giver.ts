import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { lessonEvent } from '@trimtab/memory';
import { openFailures, type SessionState } from '@trimtab/observers';
import { Counter } from 'prom-client';
import type { ApiContext } from '../../context.ts';

const MAX_REMEMBERED = 100_000;
/** More look-ups than this at once mean that the warehouse is not keeping up. */
const MAX_IN_FLIGHT = 64;

/**
 * Gives a function that looks for a lesson for a session's new errors, and records the one that it finds. That gives
 * the event's id, or undefined when there is none or the time is up. A late one comes with the next answer.
 */
export function createLessonGiver({ warmLessons, memory, mask, intake, logger, metrics }: ApiContext) {
  const { lessons } = memory;
  if (!lessons || !warmLessons) return () => undefined;
  const lookUps = new Counter({
    name: 'trimtab_lesson_lookups_total',
    help: 'New errors that an agent asked about, by outcome: found, none, failed or skipped.',
    labelNames: ['outcome'],
    registers: [metrics],
  });
  const tried = lru<true>(MAX_REMEMBERED);
  let inFlight = 0;

  const give = async (session: SessionState, failures: ReturnType<typeof openFailures>) => {
    const { project, session_id, agent_id, time } = session;
    for (const failure of failures) {
      const lesson = (await warmLessons.find(project, failure, agent_id)).find(
        ({ id }) => !failure.given.includes(id),
      );
      lookUps.inc({ outcome: lesson ? 'found' : 'none' });
      if (!lesson) continue;
      const use = { project, session_id, call_index: failure.call_index, timestamp: time, asked: true };
      const event = lessonEvent(lesson, use, lessons.holdout, mask);
      await intake([event]);
      return event.event_id;
    }
    return undefined;
  };

  return function giveLesson(session: SessionState, waitMs: number): Promise<string | undefined> | undefined {
    const keyOf = ({ call_index }: { call_index: number }) => `${call_index} ${sessionKey(session)}`;
    const failures = openFailures(session).filter((failure) => !tried.has(keyOf(failure)));
    if (failures.length === 0) return undefined;
    if (inFlight >= MAX_IN_FLIGHT) return void lookUps.inc({ outcome: 'skipped' });
    for (const failure of failures) tried.set(keyOf(failure), true);
    inFlight++;
    const giving = give(session, failures)
      .catch((error) => {
        lookUps.inc({ outcome: 'failed' });
        logger.warn(`could not look for a lesson: ${messageOf(error)}`);
        return undefined;
      })
      .finally(() => inFlight--);
    return Promise.race([giving, sleep(waitMs, undefined, { ref: false })]);
  };
}
