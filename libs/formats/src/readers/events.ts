import { EVENT_TYPES } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import { jsonText } from '../pick.ts';
import type { Format } from './format.ts';

const TYPES = new Set<unknown>(EVENT_TYPES);

export const events: Format = {
  name: 'events',
  title: 'Trimtab events',
  recognises: (value) => TYPES.has(value.type) && 'session_id' in value,
  open(output) {
    const seen = lru<true>(FILE_LIMITS.rememberedIds);
    return {
      read({ value }) {
        const key = value.event_id ? jsonText([value.project, value.session_id, value.event_id]) : '';
        if (key && seen.get(key)) return;
        if (output.add(value) && key) seen.set(key, true);
      },
    };
  },
};
