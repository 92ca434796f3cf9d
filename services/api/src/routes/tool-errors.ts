import { formatTime, LIMITS } from '@trimtab/events';
import { chosenRuns, findSummaries } from '@trimtab/history';
import { countToolCalls, type FailingRun, groupErrors, mergeRuns } from '@trimtab/memory';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';
import { filters } from './sessions/filters.ts';
import { completed } from './sessions/index.ts';
import { pageOf, pageQuery, readPosition } from './sessions/paging.ts';
import { sessionSchema } from './sessions/schemas.ts';

const config = { role: 'read' } as const;
const tags = ['report'];
const count = z.number().int();
const tool = z.string().min(1).max(LIMITS.nameLength);
const cut = z
  .boolean()
  .describe('True when there were so many failed calls that only the newest runs count.');

const tallyShape = {
  failed_calls: count,
  runs: count,
  unsuccessful: count.describe('Of those runs, how many ended in failure or partial success.'),
  last_started_at: z.string().meta({ format: 'date-time' }).nullable().describe('Of the newest of them.'),
};

const lesson_prefixes = z
  .array(z.string())
  .describe('A lesson of the same tool was learnt from such an error if its id begins with one of these.');

function tallyOf(runs: readonly FailingRun[]) {
  return {
    failed_calls: runs.reduce((sum, { calls }) => sum + calls, 0),
    runs: runs.length,
    unsuccessful: runs.filter(({ unsuccessful }) => unsuccessful).length,
    last_started_at: runs[0] ? formatTime(runs[0].started) : null,
  };
}

export const errorRoutes: Routes = (app, context) => {
  const { warehouse, settled } = context;
  const { since, until, agent_id, model, label, without } = filters;
  const ofRuns = { since, until, agent_id, model, label, without };
  app.addHook('preHandler', () => settled());

  app.get(
    '/v1/errors',
    {
      config,
      schema: {
        summary: 'The tools that fail most, and the errors that the most runs meet',
        tags,
        querystring: z.object({
          ...ofRuns,
          tool: tool.optional().describe('Only the errors of this tool.'),
          limit: z.coerce.number().int().min(1).max(1000).default(100).describe('Rows in each list.'),
        }),
        response: {
          200: z.object({
            tools: z.array(
              z.object({
                tool: z.string(),
                calls: count,
                failed_calls: count,
                runs: count.describe('Those in which it failed.'),
              }),
            ),
            tool_count: count,
            errors: z.array(
              z.object({ tool: z.string(), error: z.string(), ...tallyShape, lesson_prefixes }),
            ),
            error_count: count,
            cut,
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, query: { tool, limit, ...wanted } }) => {
      const chosen = chosenRuns(project, wanted);
      const tools = await countToolCalls(warehouse, chosen, limit);
      const { groups, cut } = await groupErrors(warehouse, chosen, tool);
      const errors = groups.slice(0, limit).map((group) => ({ ...group, ...tallyOf(group.runs) }));
      return { tools, tool_count: tools[0]?.tool_count ?? 0, errors, error_count: groups.length, cut };
    },
  );

  app.get(
    '/v1/errors/runs',
    {
      config,
      schema: {
        summary: 'The runs in which a tool failed, newest first',
        tags,
        querystring: z.object({
          ...ofRuns,
          tool,
          error: z.string().max(1000).optional().describe('Only with this error, as /v1/errors gives it.'),
          ...pageQuery(50, 1000),
        }),
        response: {
          200: pageOf(
            z.object({
              session: sessionSchema,
              call_index: count.describe('Its first such call.'),
              failed_calls: count,
            }),
          ).extend({ ...tallyShape, lesson_prefixes, cut }),
          ...errorResponses,
        },
      },
    },
    async ({ project, query: { tool, error, limit, cursor, ...wanted } }) => {
      const from = readPosition(cursor);
      const { groups, cut } = await groupErrors(warehouse, chosenRuns(project, wanted), tool);
      const meant = groups.filter((group) => error === undefined || group.error === error);
      const runs = mergeRuns(meant.flatMap((group) => group.runs));
      const page = runs.slice(from, from + limit);
      const summaries = await findSummaries(
        warehouse,
        project,
        page.map(({ session_id }) => session_id),
      );
      const sessions = new Map(
        (await completed(context, project, summaries)).map((one) => [one.session_id, one]),
      );
      return {
        ...tallyOf(runs),
        items: page.flatMap(({ session_id, call_index, calls }) => {
          const session = sessions.get(session_id);
          return session ? { session, call_index, failed_calls: calls } : [];
        }),
        next_cursor: from + limit < runs.length ? String(from + limit) : null,
        lesson_prefixes: [...new Set(meant.flatMap((group) => group.lesson_prefixes))],
        cut,
      };
    },
  );
};
