import { events } from './events.ts';
import type { Format } from './format.ts';

export const FORMATS: readonly Format[] = [events];
