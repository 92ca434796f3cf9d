import { LIMITS } from '@trimtab/events';
import { FILE_LIMITS } from '@trimtab/formats';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';
import { targetOf } from '../receive/files.ts';

const id = z.string().min(1).max(LIMITS.idLength);

export const eventLookupRoutes: Routes = (app, { state }) => {
  app.post(
    '/v1/events/lookup',
    {
      config: { role: 'ingest' },
      schema: {
        summary: 'Which of these event ids a session has',
        description:
          'An event is found once it is folded. `trimtab import` asks, so that it adds nothing twice.',
        tags: ['events'],
        body: z.object({ session_id: id, event_ids: z.array(id).max(FILE_LIMITS.idsPerLookup) }),
        response: { 200: z.object({ event_ids: z.array(z.string()) }), ...errorResponses },
      },
    },
    async ({ project, body }) => ({
      event_ids: [...(await targetOf(state, project).findEvents(body.session_id, body.event_ids))],
    }),
  );
};
