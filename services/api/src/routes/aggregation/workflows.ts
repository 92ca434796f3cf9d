import {
  addUp,
  type CallGroup,
  listWorkflows,
  MAX_TRACE_IDS,
  type PhaseGroup,
  readWorkflow,
  type Sums,
  sumCalls,
  type WorkflowState,
} from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, HttpError, notFound } from '../../errors.ts';
import { cutPage, idSchema, pageOf, pageQuery, readCursor } from '../sessions/paging.ts';
import {
  breakDown,
  formatSchema,
  percent,
  percentSchema,
  timeOf,
  timeSchema,
  totalsOf,
  totalsSchema,
  usageOf,
  usageShape,
} from './figures.ts';

const SLUG = /^[A-Za-z0-9][\w.-]*$/;

const count = z.number().int();

const phaseSchema = z
  .object({
    ...usageShape,
    duration_ms: z.number(),
    capabilities: z
      .record(
        z.string(),
        z.object({ ...usageShape, truncated_count: count.optional().describe('Left out when 0.') }),
      )
      .optional()
      .describe('Left out when no call named a capability.'),
  })
  .meta({ id: 'PhaseMetrics' });

const summarySchema = z.object({
  slug: z.string(),
  status: z.string().describe('The latest status, or `unknown` when none was given.'),
  totals: totalsSchema,
  trace_count: count,
  started_at: timeSchema.describe('Its first update or model call.'),
  updated_at: timeSchema,
  completed_at: timeSchema.nullable().describe('Null unless the status is `complete`.'),
});

const workflowSchema = summarySchema
  .extend({
    phases: z.object({ planning: phaseSchema, review: phaseSchema, execution: phaseSchema }).partial(),
    trace_ids: z.array(z.string()).describe(`The first ${MAX_TRACE_IDS}. The figures cover them all.`),
    truncation_summary: z.object({
      total_calls: count.describe('Calls that have a context budget.'),
      truncated_calls: count,
      truncation_rate: percentSchema,
      by_capability: z.record(z.string(), percentSchema),
    }),
    traces: z
      .array(z.object({ trace_id: z.string(), totals: totalsSchema }))
      .optional()
      .describe('With `format=json`.'),
  })
  .meta({ id: 'WorkflowTrajectory' });

function summaryOf(state: WorkflowState, groups: readonly CallGroup<never>[]): z.infer<typeof summarySchema> {
  return {
    slug: state.slug,
    status: state.status,
    totals: totalsOf(addUp(groups)),
    trace_count: state.trace_count,
    started_at: timeOf(
      groups.reduce((first, group) => Math.min(first, group.first_call), state.first_update),
    ),
    updated_at: timeOf(state.updated),
    completed_at: state.completed === null ? null : timeOf(state.completed),
  };
}

const capabilityOf = (group: PhaseGroup) => group.capability;
const truncationRate = (sums: Sums) => percent(sums.budgeted_truncated, sums.budgeted);

function phaseOf(groups: readonly PhaseGroup[]): z.infer<typeof phaseSchema> {
  const sums = addUp(groups);
  const capabilities = breakDown(groups, capabilityOf, (own) => {
    const ownSums = addUp(own);
    return { ...usageOf(ownSums), truncated_count: ownSums.truncated || undefined };
  });
  return {
    ...usageOf(sums),
    duration_ms: Math.round(sums.duration),
    capabilities: groups.some(capabilityOf) ? capabilities : undefined,
  };
}

function truncationOf(groups: readonly PhaseGroup[]) {
  const sums = addUp(groups);
  const budgeted = groups.filter((group) => group.budgeted > 0);
  return {
    total_calls: sums.budgeted,
    truncated_calls: sums.budgeted_truncated,
    truncation_rate: truncationRate(sums),
    by_capability: breakDown(budgeted, capabilityOf, (own) => truncationRate(addUp(own))),
  };
}

/** Events may use any id as a slug, so its form is checked only when there is no such workflow. */
export function noWorkflow(slug: string, field: string): HttpError {
  if (SLUG.test(slug)) return notFound('workflow', slug);
  const message = `${field}: ${JSON.stringify(slug)} is not a slug, which has only letters, digits, "-", "_" and "."`;
  return new HttpError(400, 'invalid_request', message, { field });
}

export function workflowRoutes(app: App, { warehouse }: ApiContext): void {
  app.get(
    '/trajectory-api/workflows',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Workflows, the most recently updated first',
        tags: ['analytics'],
        querystring: z.object(pageQuery(50, 1000)),
        response: { 200: pageOf(summarySchema), ...errorResponses },
      },
    },
    async ({ project, query: { limit, cursor } }) => {
      const found = await listWorkflows(warehouse, project, readCursor(cursor), limit + 1);
      const { rows, next_cursor } = cutPage(found, limit, ({ updated, slug }) => [-updated, slug]);
      const groups = await sumCalls(warehouse, { project, slugs: rows.map(({ slug }) => slug) }, [
        'workflow',
      ]);
      const items = rows.map((state) =>
        summaryOf(
          state,
          groups.filter(({ workflow }) => workflow === state.slug),
        ),
      );
      return { items, next_cursor };
    },
  );

  app.get(
    '/trajectory-api/workflows/:slug',
    {
      config: { role: 'read' },
      schema: {
        summary: "A workflow's tokens, cost and truncation, by phase and capability",
        tags: ['analytics'],
        params: z.object({ slug: idSchema }),
        querystring: z.object({ format: formatSchema.describe('`json` adds the totals of each trace.') }),
        response: { 200: workflowSchema, ...errorResponses },
      },
    },
    async ({ project, params: { slug }, query }) => {
      const scope = { project, slugs: [slug] };
      const [workflow, byTrace] = await Promise.all([
        readWorkflow(warehouse, project, slug),
        query.format === 'json' ? sumCalls(warehouse, scope, ['trace_id']) : undefined,
      ]);
      if (!workflow) throw noWorkflow(slug, 'slug');
      const { groups, state, trace_ids } = workflow;
      const sumsOf = new Map(byTrace?.map((group) => [group.trace_id, group]));
      return {
        ...summaryOf(state, groups),
        phases: breakDown(groups, (group) => group.phase, phaseOf),
        trace_ids,
        truncation_summary: truncationOf(groups),
        traces:
          byTrace &&
          trace_ids.map((trace_id) => ({ trace_id, totals: totalsOf(sumsOf.get(trace_id) ?? addUp([])) })),
      };
    },
  );
}
