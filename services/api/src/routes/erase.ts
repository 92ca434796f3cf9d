import { randomUUID } from 'node:crypto';
import { LIMITS, nowMicros, parseEvent } from '@trimtab/events';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';

export const eraseRoutes: Routes = (app, { intake, settled }) => {
  app.delete(
    '/v1/sessions/:id',
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Erase a session for good',
        description:
          'Removes the session from state, tables and indexes, and drops every later event that has its id. An id that is not known is accepted too, since its events may be on their way. Child sessions are erased one by one.',
        tags: ['sessions'],
        params: z.object({ id: z.string().min(1).max(LIMITS.idLength) }),
        response: {
          202: z.object({
            session_id: z.string(),
            event_id: z.string().describe('Of the session_erased event, which is now durable.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params }, reply) => {
      const filling = { eventId: randomUUID, timestamp: nowMicros(), project };
      const event = parseEvent({ type: 'session_erased', session_id: params.id }, filling);
      await intake([event]);
      await settled();
      return reply.code(202).send({ session_id: event.session_id, event_id: event.event_id });
    },
  );
};
