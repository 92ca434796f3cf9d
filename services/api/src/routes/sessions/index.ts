import {
  countSessions,
  findDescendants,
  findSummaries,
  listSummaries,
  SORTS,
  type Summary,
  totalsOf,
  withReturns,
} from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, Routes } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { facetRoutes } from './facets.ts';
import { filters } from './filters.ts';
import { historyRoutes } from './history.ts';
import { loadLive } from './live.ts';
import { cutPage, idSchema, pageOf, pageQuery, readCursor } from './paging.ts';
import { relatedRoutes } from './related.ts';
import { sessionSchema } from './schemas.ts';

const config = { role: 'read' } as const;
const tags = ['sessions'];

/** The sessions, each with its folded state and with its children's totals. */
export async function completed(
  { warehouse, state }: ApiContext,
  project: string,
  sessions: readonly Summary[],
) {
  const ids = sessions.map(({ session_id }) => session_id);
  const [returned, live, { under, cut }] = await Promise.all([
    withReturns(warehouse, project, sessions),
    loadLive(state, project, ids),
    findDescendants(warehouse, project, ids),
  ]);
  return returned.map((session, at) => {
    const children = under(session.session_id);
    const with_children = { ...totalsOf([session, ...children]), cut: cut && children.length > 0 };
    return { ...session, with_children, live: live[at] ?? null };
  });
}

export const sessionRoutes: Routes = (app, context) => {
  const { warehouse, settled } = context;
  app.addHook('preHandler', () => settled());
  historyRoutes(app, context);
  relatedRoutes(app, context);
  facetRoutes(app, context);

  app.get(
    '/v1/sessions',
    {
      config,
      schema: {
        summary: 'Sessions, newest first or sorted',
        tags,
        querystring: z.object({
          ...filters,
          sort: z.enum(SORTS).default('started').describe('Sessions that lack the figure come last.'),
          order: z.enum(['desc', 'asc']).default('desc'),
          count: z.stringbool().optional().describe('When true, the answer has `total`.'),
          ...pageQuery(50, 1000),
        }),
        response: {
          200: pageOf(sessionSchema).extend({
            total: z.number().int().optional().describe('How many match, on all pages.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, query: { limit, cursor, sort, order, count, ...wanted } }) => {
      const [found, total] = await Promise.all([
        listSummaries(warehouse, project, wanted, {
          sort,
          order,
          after: readCursor(cursor),
          limit: limit + 1,
        }),
        count ? countSessions(warehouse, project, wanted) : undefined,
      ]);
      const { rows, next_cursor } = cutPage(found, limit, (row) => [row.position, row.session_id]);
      return { items: await completed(context, project, rows), next_cursor, total };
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
      const [session] = await completed(context, project, await findSummaries(warehouse, project, [id]));
      if (!session) throw notFound('session', id);
      return session;
    },
  );
};
