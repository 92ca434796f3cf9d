import { type Event, HOUSEKEEPING_TYPES } from '@trimtab/events';
import type { Skip } from '../input/records.ts';

/** The events that a file may bring in. It records runs, and must not be able to erase or replace what is stored. */
export function importable(events: readonly Event[], onSkip: (skip: Skip) => void): Event[] {
  return events.filter(({ type }) => {
    if (HOUSEKEEPING_TYPES.has(type)) onSkip({ reason: `${type} is written by its own route only` });
    return !HOUSEKEEPING_TYPES.has(type);
  });
}
