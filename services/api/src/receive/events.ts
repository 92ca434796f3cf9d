import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Event,
  HOUSEKEEPING_TYPES,
  InvalidDataError,
  type Micros,
  nowMicros,
  parseEvent,
} from '@trimtab/events';
import { checkProject } from '../access/project.ts';
import { HttpError } from '../http-error.ts';
import type { Intake } from '../intake.ts';
import type { Upload } from './body.ts';
import { type Numbered, readEventBody } from './event-body.ts';

const EVENTS_PER_TURN = 100;

function readEvent(upload: Upload, { line, json }: Numbered, timestamp: Micros): Event {
  try {
    const event = parseEvent(json, { eventId: randomUUID, timestamp, project: upload.project });
    if (HOUSEKEEPING_TYPES.has(event.type))
      throw new InvalidDataError('type', `${event.type} is written by its own route only`);
    checkProject(upload, event.project, line);
    return event;
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    throw new HttpError(400, 'invalid_event', `Line ${line}: ${error.message}. Nothing was stored.`, {
      line,
      field: error.field || undefined,
    });
  }
}

/** Gives a function that stores a body's events, all or none, and gives their ids. */
export function createEventReceiver(intake: Intake) {
  let latest = 0;
  /** Never the same twice, so that events of different sessions keep the order that they came in. */
  function tick(): Micros {
    latest = Math.max(nowMicros(), latest + 1);
    return latest;
  }

  return async function receiveEvents(upload: Upload): Promise<string[]> {
    const events: Event[] = [];
    for (const numbered of await readEventBody(upload)) {
      if (events.push(readEvent(upload, numbered, tick())) % EVENTS_PER_TURN === 0) await nextTurn();
    }
    await intake(events);
    return events.map(({ event_id }) => event_id);
  };
}
