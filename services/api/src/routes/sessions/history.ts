import { LIMITS } from '@trimtab/events';
import { countEvents, findEvent, findRatings, listAssessments, listEvents } from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { findCauses } from './causes.ts';
import { cutPage, idSchema, pageOf, pageQuery, readCursor, readPosition } from './paging.ts';
import { assessmentSchema, storedEventSchema } from './schemas.ts';

const config = { role: 'read' } as const;
const tags = ['sessions'];
const params = z.object({ id: idSchema });

const annotate = z
  .stringbool()
  .default(false)
  .describe(
    'Adds `event_index` and `call_index` to each event, and `cost_usd` to each model call that has a price.',
  );

/** The routes that give what happened in one session. */
export function historyRoutes(app: App, { warehouse }: ApiContext): void {
  app.get(
    '/v1/sessions/:id/events',
    {
      config,
      schema: {
        summary: "A session's events, in log order",
        description:
          'A page ends early once it holds 32 MiB. The cursor is an `event_index`, so a client that follows a running session can ask for what came after the last event that it has.',
        tags,
        params,
        querystring: z.object({
          ...pageQuery(1000, 50_000),
          annotate,
          digest: z
            .stringbool()
            .default(false)
            .describe(
              'Adds `params_digest` and `output_digest` to tool calls, for comparing them without their text.',
            ),
          max_text: z.coerce
            .number()
            .int()
            .min(0)
            .max(LIMITS.textLength)
            .optional()
            .describe(
              "Cuts each event's main text to this many characters. Longer `params` come as the start of their JSON text, and longer `attributes` are left out.",
            ),
        }),
        response: { 200: pageOf(storedEventSchema), ...errorResponses },
      },
    },
    async ({ project, params: { id }, query: { cursor, ...page } }) => {
      const after = readPosition(cursor);
      const session = { project, session_id: id };
      const [count, { items, last }] = await Promise.all([
        countEvents(warehouse, session),
        listEvents(warehouse, session, { ...page, after }),
      ]);
      if (count === undefined) throw notFound('session', id);
      return { items, next_cursor: last !== undefined && last < count ? String(last) : null };
    },
  );

  app.get(
    '/v1/sessions/:id/events/:event_id',
    {
      config,
      schema: {
        summary: 'One whole event',
        tags,
        params: params.extend({ event_id: idSchema }),
        querystring: z.object({ annotate }),
        response: { 200: storedEventSchema, ...errorResponses },
      },
    },
    async ({ project, params: { id, event_id }, query }) => {
      const event = await findEvent(warehouse, { project, session_id: id }, event_id, query);
      if (!event) throw notFound(`event ${JSON.stringify(event_id)} in session`, id);
      return event;
    },
  );

  app.get(
    '/v1/sessions/:id/assessments',
    {
      config,
      schema: {
        summary: "A session's assessments, in the order that they were made",
        tags,
        params,
        querystring: z.object({
          ...pageQuery(1000, 10_000),
          annotate: annotate.describe('Adds `event_index` to each.'),
        }),
        response: { 200: pageOf(assessmentSchema), ...errorResponses },
      },
    },
    async ({ project, params: { id }, query: { limit, cursor, annotate } }) => {
      const session = { project, session_id: id };
      const found = await listAssessments(warehouse, session, readCursor(cursor), limit + 1);
      if (found.length === 0 && !(await countEvents(warehouse, session))) throw notFound('session', id);
      const { rows, next_cursor } = cutPage(found, limit, (row) => [row.log_offset, row.assessment_id]);
      const ratings = await findRatings(warehouse, session);
      const assessments = rows.map((row) => JSON.parse(row.fields));
      const causes = await findCauses(warehouse, session, annotate ? assessments : []);
      const items = assessments.map((assessment) => ({
        ...assessment,
        rating: ratings.get(assessment.assessment_id)?.rating,
        event_index: causes.get(assessment.assessment_id),
      }));
      return { items, next_cursor };
    },
  );
}
