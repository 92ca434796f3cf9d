import {
  findDescendants,
  findSameTask,
  findSummaries,
  findSummary,
  findUnrecordedChildren,
  MAX_DESCENDANTS,
  SAME_TASK_CANDIDATES,
  TASK_LENGTH,
  totalsOf,
  withReturns,
} from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { idSchema, pageQuery } from './paging.ts';
import { sessionSchema } from './schemas.ts';

const config = { role: 'read' } as const;
const tags = ['sessions'];
const params = z.object({ id: idSchema });

const summarySchema = sessionSchema.omit({ live: true, with_children: true }).meta({ id: 'SessionSummary' });
const childSchema = sessionSchema.omit({ live: true }).meta({ id: 'ChildSession' });
const otherRunSchema = summarySchema.extend({
  same_text: z.boolean().describe('True when the whole of its task is the same.'),
});

/** The routes that lead from one session to others. */
export function relatedRoutes(app: App, { warehouse }: ApiContext): void {
  async function load(project: string, id: string) {
    const session = await findSummary(warehouse, project, id);
    if (!session) throw notFound('session', id);
    return session;
  }

  app.get(
    '/v1/sessions/:id/tree',
    {
      config,
      schema: {
        summary: "A session's parent, and the sessions under it",
        tags,
        params,
        querystring: z.object({ limit: pageQuery(200, MAX_DESCENDANTS).limit }),
        response: {
          200: z.object({
            parent: summarySchema.nullable().describe('Null when it names none, or one that is not stored.'),
            items: z.array(childSchema).describe('Its children, then theirs, each level oldest first.'),
            more: z.boolean().describe('True when `limit` left some out.'),
            unrecorded_session_ids: z
              .array(z.string())
              .describe('Children that its events name, and that are not stored.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params: { id }, query: { limit } }) => {
      const { parent_session_id } = await load(project, id);
      const [parents, { under, cut }, unrecorded_session_ids] = await Promise.all([
        parent_session_id ? findSummaries(warehouse, project, [parent_session_id]) : [],
        findDescendants(warehouse, project, [id]),
        findUnrecordedChildren(warehouse, { project, session_id: id }),
      ]);
      const all = under(id);
      const levels = new Map<string | null, number>();
      for (const child of all) levels.set(child.session_id, (levels.get(child.parent_session_id) ?? 0) + 1);
      const levelOf = ({ session_id }: { session_id: string }) => levels.get(session_id) ?? 0;
      all.sort(
        (a, b) => levelOf(a) - levelOf(b) || b.recency - a.recency || (a.session_id < b.session_id ? -1 : 1),
      );
      const items = (await withReturns(warehouse, project, all.slice(0, limit))).map((child) => {
        const below = under(child.session_id);
        return { ...child, with_children: { ...totalsOf([child, ...below]), cut: cut && below.length > 0 } };
      });
      const [parent = null] = await withReturns(warehouse, project, parents);
      return { parent, items, more: all.length > limit, unrecorded_session_ids };
    },
  );

  app.get(
    '/v1/sessions/:id/same-task',
    {
      config,
      schema: {
        summary: 'Other runs of the same task',
        description: `Of the newest ${SAME_TASK_CANDIDATES} sessions whose task, or else first prompt, has the same first ${TASK_LENGTH} characters. Those with \`same_text\` come first, then the newest.`,
        tags,
        params,
        querystring: z.object({ limit: pageQuery(20, 200).limit }),
        response: { 200: z.object({ items: z.array(otherRunSchema) }), ...errorResponses },
      },
    },
    async ({ project, params: { id }, query: { limit } }) => {
      const others = await findSameTask(warehouse, project, await load(project, id), limit);
      const found = await findSummaries(
        warehouse,
        project,
        others.map(({ session_id }) => session_id),
      );
      const byId = new Map(
        (await withReturns(warehouse, project, found)).map((one) => [one.session_id, one]),
      );
      const items = others.flatMap((other) => {
        const summary = byId.get(other.session_id);
        return summary ? [{ ...summary, ...other }] : [];
      });
      return { items };
    },
  );
}
