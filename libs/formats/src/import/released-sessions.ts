import type { Event } from '@trimtab/events';
import { RELEASED_PLACES, type ReleasedPlace } from '../released-places.ts';
import { idDigest, type Outline } from './outline.ts';
import type { OutlineCache } from './outline-cache.ts';

const STORED_IDS = new WeakMap<Outline, ReadonlySet<string>>();

/** As of the first time that it is asked, which is before the import adds to the session. */
function has(outline: Outline | undefined, event_id: string): boolean {
  if (!outline) return false;
  const ids = STORED_IDS.get(outline) ?? new Set(outline.events.map(([id]) => id));
  STORED_IDS.set(outline, ids);
  return ids.has(idDigest(event_id));
}

const isElsewhere = (event: Event, place: ReleasedPlace) =>
  place.session_id !== event.session_id || place.event_id !== event.event_id;

/** Moves the events of runs that release 0.1.0 imported to where it put them, even if that was erased since. */
export async function moveToReleasedPlaces(
  events: readonly Event[],
  cache: OutlineCache,
  projectFor: (project: string) => string,
): Promise<void> {
  const movable = events.flatMap((event) => {
    const place = RELEASED_PLACES.get(event);
    return place && isElsewhere(event, place) ? [{ event, place }] : [];
  });
  if (!movable[0]) return;
  // Files of other programs name no project, so all their events go to one.
  const project = projectFor(movable[0].event.project);
  const sessions = movable.flatMap(({ event, place }) => [event.session_id, place.session_id]);
  await cache.load(project, sessions, false);
  for (const { event, place } of movable) {
    const released = cache.get(project, place.session_id);
    const isStored = has(cache.get(project, event.session_id), event.event_id);
    if (!isStored && (released?.erased || has(released, place.proof_id)))
      Object.assign(event, { session_id: place.session_id, event_id: place.event_id });
  }
}

/** Whether the stored session has what release 0.1.0 misread in this very run, such as a result taken for a prompt. */
export function holdsMisreading(outline: Outline, start: Event): boolean {
  return RELEASED_PLACES.get(start)?.misread_ids?.some((id) => has(outline, id)) ?? false;
}
