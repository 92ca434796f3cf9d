import { LIMITS, parseTime } from '@trimtab/events';
import { findSummary, listAgents, listSummaries } from '@trimtab/history';
import { z } from 'zod';
import type { Routes } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { historyRoutes } from './history.ts';
import { loadLive } from './live.ts';
import { cutPage, idSchema, pageOf, pageQuery, readCursor } from './paging.ts';
import { sessionSchema, severitySchema } from './schemas.ts';

const config = { role: 'read' } as const;
const tags = ['sessions'];

const filters = {
  agent_id: idSchema.optional(),
  status: z
    .string()
    .min(1)
    .max(LIMITS.nameLength)
    .optional()
    .describe('running, completed, failed or cancelled.'),
  severity: z
    .string()
    .transform((list) => list.split(','))
    .pipe(z.array(severitySchema))
    .optional()
    .describe('The gravest severity so far: info, caution or warning, or several with commas between.'),
  parent_session_id: idSchema.optional(),
  since: z
    .string()
    .transform(parseTime)
    .pipe(z.number('must be an ISO 8601 time or a Unix time, from 1970 to 2249'))
    .optional()
    .describe('Only sessions that started at or after this time.'),
};

export const sessionRoutes: Routes = (app, context) => {
  const { warehouse, state, settled } = context;
  app.addHook('preHandler', () => settled());
  historyRoutes(app, context);

  app.get(
    '/v1/sessions',
    {
      config,
      schema: {
        summary: 'Sessions, newest first',
        tags,
        querystring: z.object({ ...filters, ...pageQuery(50, 1000) }),
        response: { 200: pageOf(sessionSchema), ...errorResponses },
      },
    },
    async ({ project, query: { limit, cursor, ...wanted } }) => {
      const found = await listSummaries(warehouse, project, wanted, {
        after: readCursor(cursor),
        limit: limit + 1,
      });
      const { rows, next_cursor } = cutPage(found, limit, (row) => [row.recency, row.session_id]);
      const live = await loadLive(
        state,
        project,
        rows.map((row) => row.session_id),
      );
      return { items: rows.map((row, index) => ({ ...row, live: live[index] ?? null })), next_cursor };
    },
  );

  app.get(
    '/v1/sessions/:id',
    {
      config,
      schema: {
        summary: 'One session',
        tags,
        params: z.object({ id: idSchema }),
        response: { 200: sessionSchema, ...errorResponses },
      },
    },
    async ({ project, params: { id } }) => {
      const [summary, [live = null]] = await Promise.all([
        findSummary(warehouse, project, id),
        loadLive(state, project, [id]),
      ]);
      if (!summary) throw notFound('session', id);
      return { ...summary, live };
    },
  );

  const agentSchema = z.object({ agent_id: z.string(), session_count: z.number().int() });
  app.get(
    '/v1/agents',
    {
      config,
      schema: {
        summary: 'The agents that have sessions, by name',
        tags,
        querystring: z.object(pageQuery(1000, 10_000)),
        response: { 200: pageOf(agentSchema), ...errorResponses },
      },
    },
    async ({ project, query: { limit, cursor } }) => {
      const found = await listAgents(warehouse, project, readCursor(cursor)[1], limit + 1);
      const { rows, next_cursor } = cutPage(found, limit, (row) => [0, row.agent_id]);
      return { items: rows, next_cursor };
    },
  );
};
