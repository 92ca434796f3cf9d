import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { countEvents } from '@trimtab/history';
import {
  createWriter,
  deleted,
  listTrajectories,
  loadTrajectories,
  ModelError,
  processed,
  SEARCH_MODES,
  saved,
  searchTrajectories,
  trajectoryToJson,
  verdictIn,
} from '@trimtab/memory';
import { findErased } from '@trimtab/warehouse';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, HttpError, notFound } from '../../errors.ts';
import { remark } from '../verdicts.ts';
import { dataSchema, id, optional, outcome, queryText, trajectorySchema } from './schemas.ts';

const MAX_LIMIT = 100;
const tags = ['trajectories'];
const params = z.object({ id });
const one = { 200: trajectorySchema, ...errorResponses };
const score = z.number().min(0).max(1);

export function trajectoryRoutes(app: App, context: ApiContext): void {
  const { warehouse, mask, intake, memory } = context;
  const write = createWriter({ warehouse, mask, append: intake });

  async function load(project: string, trajectory_id: string) {
    const [found] = await loadTrajectories(warehouse, [{ project, trajectory_id }]);
    if (!found) throw notFound('trajectory', trajectory_id);
    return found;
  }
  const read = async (project: string, trajectoryId: string) =>
    trajectoryToJson(await load(project, trajectoryId));

  app.post(
    '/v1/trajectories',
    {
      config: { role: 'ingest' },
      schema: {
        summary: 'Create a trajectory',
        tags,
        body: z.object({
          agent_id: id,
          data: dataSchema,
          session_id: optional(id).describe("Default data.run_id, or else the trajectory's own id."),
        }),
        response: { 201: trajectorySchema, ...errorResponses },
      },
    },
    async ({ project, body: { agent_id, data, ...body } }, reply) => {
      const trajectory_id = `trajectory-${randomUUID()}`;
      const session_id = body.session_id ?? id.safeParse(data.run_id).data ?? trajectory_id;
      if ((await findErased(warehouse, [{ project, session_id }])).length > 0)
        throw new HttpError(409, 'erased', `The session ${JSON.stringify(session_id)} was erased.`);
      await write([saved({ project, session_id, trajectory_id, agent_id }, data)]);
      return reply.code(201).send(await read(project, trajectory_id));
    },
  );

  app.get(
    '/v1/trajectories',
    {
      config: { role: 'read' },
      schema: {
        summary: 'List trajectories, newest first',
        tags,
        querystring: z.object({
          agent_id: id.optional(),
          session_id: id.optional(),
          outcome: outcome.optional(),
          tag: id.optional(),
          min_score: z.coerce.number().min(0).max(1).optional(),
          max_score: z.coerce.number().min(0).max(1).optional(),
          limit: z.coerce.number().int().min(1).max(MAX_LIMIT).default(50),
          cursor: z.string().max(2048).optional(),
        }),
        response: {
          200: z.object({ items: z.array(trajectorySchema), next_cursor: z.string().nullable() }),
          ...errorResponses,
        },
      },
    },
    ({ project, query }) => listTrajectories(warehouse, { ...query, project }),
  );

  app.post(
    '/v1/trajectories/search',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Find trajectories like a query',
        tags,
        body: z.object({
          query: queryText,
          mode: z.enum(SEARCH_MODES).default('semantic'),
          agent_id: optional(id),
          outcome: optional(outcome),
          tag: optional(id),
          min_score: optional(score).describe('The lowest outcome_score.'),
          max_score: optional(score),
          limit: z.int().min(1).max(MAX_LIMIT).default(10),
        }),
        response: {
          200: z.object({
            results: z.array(z.object({ trajectory: trajectorySchema, similarity: z.number() })),
            mode: z.enum(SEARCH_MODES).describe('The mode that was used.'),
            notice: z
              .string()
              .nullable()
              .describe('Why it fell back to keywords, and what it could not search.'),
          }),
          ...errorResponses,
        },
      },
    },
    ({ project, body }) =>
      searchTrajectories(warehouse, memory.embedder, { ...body, project, query: mask(body.query) }),
  );

  app.get(
    '/v1/trajectories/:id',
    { config: { role: 'read' }, schema: { summary: 'Get a trajectory', tags, params, response: one } },
    ({ project, params }) => read(project, params.id),
  );

  app.patch(
    '/v1/trajectories/:id',
    {
      config: { role: 'admin' },
      schema: {
        summary: "Replace a trajectory's data",
        description:
          'Its summary, score and embedding are cleared and made again. No later capture replaces it. A changed `data.outcome` counts as a verdict on its session.',
        tags,
        params,
        body: z.strictObject({ data: dataSchema }),
        response: one,
      },
    },
    async ({ project, params, body }) => {
      const { row, data } = await load(project, params.id);
      const session = { project, session_id: row.session_id };
      const verdict = isDeepStrictEqual(data.outcome, body.data.outcome) ? undefined : verdictIn(body.data);
      // First, so that the patch is the later of the two and stays as it was sent.
      if (verdict && (await countEvents(warehouse, session)))
        await remark(context, session, { type: 'verdict_given', ...verdict });
      await write([saved(row, body.data, row)]);
      return read(project, params.id);
    },
  );

  app.delete(
    '/v1/trajectories/:id',
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Delete a trajectory',
        description: "Its session's events stay, and are not captured again.",
        tags,
        params,
        response: { 204: z.undefined(), ...errorResponses },
      },
    },
    async ({ project, params }, reply) => {
      await write([deleted((await load(project, params.id)).row)]);
      return reply.code(204).send();
    },
  );

  app.post(
    '/v1/trajectories/:id/process',
    {
      config: { role: 'admin' },
      schema: { summary: 'Summarise, score and embed a trajectory now', tags, params, response: one },
    },
    async ({ project, params }) => {
      const { row, data } = await load(project, params.id);
      const processing = await memory.process(data).catch((error) => {
        if (!(error instanceof ModelError)) throw error;
        throw new HttpError(502, 'model_failed', `The trajectory is as it was, because ${error.message}.`);
      });
      await write([processed(row, processing)]);
      return read(project, params.id);
    },
  );
}
