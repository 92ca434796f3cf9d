import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';

/** Who wrote an event, in one spelling. */
export const sourceOf = (event: JsonObject) => pick.text(event.source).trim().toLowerCase();
