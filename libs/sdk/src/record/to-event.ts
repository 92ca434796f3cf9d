import { randomUUID } from 'node:crypto';
import {
  type Event,
  HOUSEKEEPING_TYPES,
  InvalidDataError,
  isJsonObject,
  messageOf,
  nowMicros,
  parseEvent,
} from '@trimtab/events';
import type { Settings } from '../settings.ts';
import { toJson } from './to-json.ts';

/** Without one of these an event would belong elsewhere, so it is refused instead. */
const IDENTITY = ['type', 'session_id', 'project'];

interface Checked {
  readonly event: Event;
  readonly mayRepeat: boolean;
}

/** Copies and checks an event. An invalid field is reported and left out, if the event can do without it. */
export function toEvent(input: unknown, { project, onProblem }: Settings): Checked | undefined {
  const ownId = randomUUID();
  const filling = { eventId: () => ownId, timestamp: nowMicros(), project };
  const problems: string[] = [];
  let json = toJson(input);
  let event: Event | undefined;
  const name =
    isJsonObject(json) && typeof json.type === 'string' ? `An event of type ${json.type}` : 'An event';
  while (!event) {
    try {
      event = parseEvent(json, filling);
    } catch (error) {
      problems.push(messageOf(error));
      const [field = ''] = error instanceof InvalidDataError ? error.field.split(/[.[]/) : [];
      if (!isJsonObject(json) || json[field] === undefined || IDENTITY.includes(field)) break;
      json = { ...json, [field]: undefined };
    }
  }
  if (event && HOUSEKEEPING_TYPES.has(event.type)) {
    problems.push('only the server writes this type');
    event = undefined;
  }
  if (problems.length > 0) {
    const outcome = event ? 'was recorded without a field' : 'was not recorded';
    onProblem({ code: 'invalid_event', message: `${name} ${outcome}: ${problems.join('; ')}` });
  }
  return event && { event, mayRepeat: event.event_id !== ownId };
}
