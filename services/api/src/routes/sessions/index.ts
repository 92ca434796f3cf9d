import { LIMITS, parseTime } from '@trimtab/events';
import {
  findDescendants,
  findSummaries,
  listAgents,
  listSummaries,
  type Summary,
  totalsOf,
  withReturns,
} from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, Routes } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { historyRoutes } from './history.ts';
import { loadLive } from './live.ts';
import { cutPage, idSchema, pageOf, pageQuery, readCursor } from './paging.ts';
import { relatedRoutes } from './related.ts';
import { sessionSchema, severitySchema } from './schemas.ts';

const config = { role: 'read' } as const;
const tags = ['sessions'];

const time = z
  .string()
  .transform(parseTime)
  .pipe(z.number('must be an ISO 8601 time or a Unix time, from 1970 to 2249'));

const LABEL_FORM = 'must be NAME=VALUE';
const labelPair = z
  .string()
  .regex(/^[^=:]+[=:]/, LABEL_FORM)
  .transform((text): [string, string] => {
    const at = text.indexOf(text.includes('=') ? '=' : ':');
    return [text.slice(0, at), text.slice(at + 1)];
  });

export const filters = {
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
  since: time.optional().describe('Only sessions that started at or after this time.'),
  until: time.optional().describe('Only sessions that started before this time.'),
  label: z
    .union([labelPair.transform((pair) => [pair]), z.array(labelPair).max(LIMITS.labels.count)], LABEL_FORM)
    .optional()
    .describe('NAME=VALUE or NAME:VALUE. Repeat it for sessions that have them all.'),
};

/** The sessions, each with its folded state and with its children's totals. */
async function completed({ warehouse, state }: ApiContext, project: string, sessions: readonly Summary[]) {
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
      return { items: await completed(context, project, rows), next_cursor };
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
