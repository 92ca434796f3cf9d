import { randomUUID } from 'node:crypto';
import {
  type Event,
  HOUSEKEEPING_TYPES,
  InvalidDataError,
  type Micros,
  nowMicros,
  parseEvent,
} from '@trimtab/events';
import { giveWay } from '@trimtab/log/scheduler';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { checkProject } from '../access.ts';
import { MAX_BODY_BYTES, takeRawBodies } from '../body.ts';
import type { Routes } from '../context.ts';
import { errorResponses, HttpError } from '../errors.ts';
import { type Numbered, readEventBody } from '../event-body.ts';

// A body of a few events may be a live agent's, and must not give way to that agent.
const EVENTS_PER_TURN = 50;

function readEvent(request: FastifyRequest, { line, json }: Numbered, timestamp: Micros): Event {
  try {
    const event = parseEvent(json, { eventId: randomUUID, timestamp, project: request.project });
    if (HOUSEKEEPING_TYPES.has(event.type))
      throw new InvalidDataError('type', `${event.type} is written by its own route only`);
    checkProject(request, event.project, line);
    return event;
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    throw new HttpError(400, 'invalid_event', `Line ${line}: ${error.message}. Nothing was stored.`, {
      line,
      field: error.field || undefined,
    });
  }
}

export const eventRoutes: Routes = (app, { intake }) => {
  let latest = 0;
  /** Never the same twice, so that events of different sessions keep the order that they came in. */
  function tick(): Micros {
    latest = Math.max(nowMicros(), latest + 1);
    return latest;
  }

  takeRawBodies(app);
  app.post(
    '/v1/events',
    {
      config: { role: 'ingest' },
      bodyLimit: MAX_BODY_BYTES,
      schema: {
        summary: 'Record events',
        description:
          'The body is one event, an array or JSON Lines, gzipped or not. If any event is invalid, none is stored.',
        tags: ['events'],
        response: {
          202: z.object({
            accepted: z.number().int().describe('How many events are now durable.'),
            event_ids: z.array(z.string()).describe("Their ids, in order, for the context route's `after`."),
          }),
          ...errorResponses,
        },
      },
    },
    async (request, reply) => {
      const events: Event[] = [];
      for (const numbered of await readEventBody(request)) {
        if (events.push(readEvent(request, numbered, tick())) % EVENTS_PER_TURN === 0) await giveWay();
      }
      await intake(events);
      return reply
        .code(202)
        .send({ accepted: events.length, event_ids: events.map(({ event_id }) => event_id) });
    },
  );
};
