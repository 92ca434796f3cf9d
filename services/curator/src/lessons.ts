import { type Event, nowMicros } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { createLearner, type FreshFailure, LessonStore, lessonEvent, type Turn } from '@trimtab/memory';
import type { CuratorOptions } from './options.ts';

/** An older failure is history, as in an import or a rebuild, and nobody is waiting for a lesson. */
const LIVE_MICROS = 60_000_000;
/** Looking lessons up must not keep the curator from its other work. */
const LOOK_UP_MS = 1000;

const isLive = ({ timestamp, received_at }: FreshFailure) =>
  Math.min(timestamp ?? 0, received_at) > nowMicros() - LIVE_MICROS;

/**
 * Gives a function that learns from new turns. It also publishes lessons for running sessions, since an agent
 * that only reads the assessments topic never asks the api.
 */
export function followFailures({ log, warehouse, mask, lessons }: CuratorOptions) {
  if (!lessons) return undefined;
  const codec = createEventCodec(log.schemas);
  const learn = createLearner(warehouse);
  const store = new LessonStore(warehouse, lessons);

  return async function onTurns(turns: readonly Turn[]): Promise<void> {
    const fresh = (await learn(turns)).filter(isLive);
    const deadline = performance.now() + LOOK_UP_MS;
    const events: Event[] = [];
    for (const failure of fresh) {
      if (performance.now() > deadline) break;
      const [lesson] = await store.find(failure.project, failure, failure.agent_id);
      const use = { ...failure, timestamp: failure.timestamp ?? undefined, asked: false };
      if (lesson) events.push(lessonEvent(lesson, use, lessons.holdout, mask));
    }
    if (events.length > 0) await log.append('events', await codec.encode(events));
  };
}
