import {
  listAgents,
  listLabels,
  listObservers,
  listProjects,
  MAX_LABEL_NAMES,
  MAX_LABEL_VALUES,
  MAX_PROJECTS,
} from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses } from '../../errors.ts';
import { cutPage, pageOf, pageQuery, readCursor } from './paging.ts';

const config = { role: 'read' } as const;
const tags = ['sessions'];

/** What there is to choose among. */
export function facetRoutes(app: App, { warehouse }: ApiContext): void {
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

  app.get(
    '/v1/facets',
    {
      config,
      schema: {
        summary: 'The labels that sessions have, and the observers that have raised alarms',
        tags,
        response: {
          200: z.object({
            labels: z
              .array(
                z.object({
                  name: z.string(),
                  values: z.array(z.string()).describe(`The ${MAX_LABEL_VALUES} most used.`),
                }),
              )
              .describe(`The ${MAX_LABEL_NAMES} most used.`),
            observers: z.array(z.string()),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project }) => {
      const [labels, observers] = await Promise.all([
        listLabels(warehouse, project),
        listObservers(warehouse, project),
      ]);
      return { labels, observers };
    },
  );

  app.get(
    '/v1/projects',
    {
      config,
      schema: {
        summary: 'The projects that the caller can read',
        tags,
        response: {
          200: z.object({
            current: z.string().describe('The project of this request.'),
            projects: z
              .array(z.string())
              .describe(`The first ${MAX_PROJECTS} by name that have sessions. A key has only its own.`),
            key_roles: z
              .array(z.string())
              .readonly()
              .nullable()
              .describe('Null when no key limits the caller.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, boundToProject, keyRoles }) => ({
      current: project,
      projects: boundToProject ? [project] : await listProjects(warehouse),
      key_roles: keyRoles ?? null,
    }),
  );
}
