import { EVENT_TYPES } from '@trimtab/events';
import type { Format } from './format.ts';

const TYPES = new Set<unknown>(EVENT_TYPES);

export const events: Format = {
  name: 'events',
  title: 'Trimtab events',
  recognises: (value) => TYPES.has(value.type) && 'session_id' in value,
  open: (output) => ({ read: ({ value }) => output.add(value) }),
};
