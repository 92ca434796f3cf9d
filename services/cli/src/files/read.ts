import { type Event, UsageError } from '@trimtab/events';
import { EventsToLines, nameOf, readEvents, readLines, type TrajectoryEvent } from '@trimtab/formats';
import { reportingSkips } from './skips.ts';

/** A file's events: all of them, or those of one session and its child sessions. */
export async function* eventsOf(file: string, session?: string): AsyncGenerator<Event[]> {
  const batches = reportingSkips(file, readEvents);
  if (session === undefined) return yield* batches;
  const family = new Set<string | undefined>([session]);
  let found = false;
  for await (const events of batches) {
    for (const event of events) if (family.has(event.parent_session_id)) family.add(event.session_id);
    const chosen = events.filter((event) => family.has(event.session_id));
    found ||= chosen.length > 0;
    yield chosen;
  }
  if (!found) throw new UsageError(`There is no session ${JSON.stringify(session)} in ${nameOf(file)}.`);
}

/** The same, as lines of the JSONL log. */
export async function* linesOf(file: string, session?: string): AsyncGenerator<TrajectoryEvent[]> {
  if (session === undefined) return yield* reportingSkips(file, readLines);
  const converter = new EventsToLines();
  for await (const events of eventsOf(file, session)) yield events.flatMap((event) => converter.add(event));
}
