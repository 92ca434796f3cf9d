import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';
import { MAX_BODY_BYTES, takeRawBodies, uploadOf } from '../receive/body.ts';

export const eventRoutes: Routes = (app, { receivers }) => {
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
      const event_ids = await receivers.events(uploadOf(request));
      return reply.code(202).send({ accepted: event_ids.length, event_ids });
    },
  );
};
