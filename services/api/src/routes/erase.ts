import { randomUUID } from 'node:crypto';
import { formatTime, LIMITS, nowMicros, parseEvent } from '@trimtab/events';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';

const MAX_SESSIONS = 5000;

const id = z.string().min(1).max(LIMITS.idLength);
const erasure = z.object({
  session_id: z.string(),
  event_id: z.string().describe('Of the session_erased event, which is now durable.'),
});
const log_kept_until = z
  .string()
  .meta({ format: 'date-time' })
  .nullable()
  .describe(
    "When the log's retention is due to drop the last of the events, which it holds unmasked. Null is never.",
  );

export const eraseRoutes: Routes = (app, { intake, settled, logRetentionMs, warmLessons }) => {
  async function erase(project: string, ids: readonly string[]) {
    const filling = { eventId: randomUUID, timestamp: nowMicros(), project };
    const events = ids.map((session_id) => parseEvent({ type: 'session_erased', session_id }, filling));
    // In one append, so that the sink rewrites its tables once for them all.
    await intake(events, { atOnce: true });
    await settled();
    warmLessons?.doubt();
    return {
      items: events.map(({ session_id, event_id }) => ({ session_id, event_id })),
      log_kept_until: logRetentionMs
        ? formatTime(Math.round(filling.timestamp + logRetentionMs * 1000))
        : null,
    };
  }

  app.delete(
    '/v1/sessions/:id',
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Erase a session for good',
        description:
          'Removes the session from state, tables and indexes, and drops every later event that has its id. An id that is not known is accepted too, since its events may be on their way. Child sessions are erased one by one.',
        tags: ['sessions'],
        params: z.object({ id }),
        response: { 202: erasure.extend({ log_kept_until }), ...errorResponses },
      },
    },
    async ({ project, params }, reply) => {
      const { items, log_kept_until } = await erase(project, [params.id]);
      return reply.code(202).send({ ...(items[0] as z.infer<typeof erasure>), log_kept_until });
    },
  );

  app.post(
    '/v1/erasures',
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Erase many sessions for good',
        description: 'As a DELETE of each would, but the tables are rewritten once.',
        tags: ['sessions'],
        body: z.object({ session_ids: z.array(id).min(1).max(MAX_SESSIONS) }),
        response: { 202: z.object({ items: z.array(erasure), log_kept_until }), ...errorResponses },
      },
    },
    async ({ project, body }, reply) => reply.code(202).send(await erase(project, body.session_ids)),
  );
};
