import type { Event } from '@trimtab/events';

/**
 * On the start of a run whose session id is a hash of what it holds: the ids that it had while its file was
 * shorter, latest last. An import goes on with the session of such an id, so that a grown file is still one run.
 */
export const EARLIER_IDS = new WeakMap<Event, () => string[]>();
