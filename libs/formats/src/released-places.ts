import type { Event } from '@trimtab/events';

/** Where an event belongs on a server that holds its run as release 0.1.0 imported it. */
export interface ReleasedPlace {
  readonly session_id: string;
  readonly event_id: string;
  /** An event which that session has only if the release imported it. */
  readonly proof_id: string;
  /** On a run's start: events that the release made of it, and that are now read as something else. */
  readonly misread_ids?: readonly string[];
}

/** For the events whose ids alone cannot keep them from counting twice. */
export const RELEASED_PLACES = new WeakMap<Event, ReleasedPlace>();
