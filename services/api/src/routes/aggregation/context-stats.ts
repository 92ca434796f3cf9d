import { LIMITS } from '@trimtab/events';
import {
  addUp,
  type CapabilityGroup,
  findWorkflow,
  listContextUse,
  RECENT_CALLS,
  type Sums,
  sumContextUse,
} from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses } from '../../errors.ts';
import { idSchema } from '../sessions/paging.ts';
import { breakDown, formatSchema, percent, percentSchema, timeOf, timeSchema } from './figures.ts';
import { noWorkflow } from './workflows.ts';

const count = z.number().int();
const tokens = z.number();

const querySchema = z.object({
  trace_id: idSchema.optional(),
  workflow: idSchema.optional().describe("A workflow's slug."),
  capability: z.string().min(1).max(LIMITS.nameLength).optional(),
  format: formatSchema.describe('`json` adds the calls, newest first.'),
  limit: z.coerce.number().int().min(1).max(10_000).default(100).describe('The most calls to add.'),
});

const callSchema = z.object({
  request_id: z.string().describe("The provider's id for the call, or else its event_id."),
  session_id: z.string(),
  trace_id: z.string().optional(),
  capability: z.string(),
  model: z.string().optional(),
  budget: tokens.describe('0 when the call had none.'),
  used: tokens,
  utilization: percentSchema,
  truncated: z.boolean(),
  timestamp: timeSchema,
});

const statsSchema = z
  .object({
    summary: z.object({
      total_calls: count,
      calls_with_budget: count,
      avg_utilization: percentSchema,
      truncation_rate: percentSchema,
      total_budget: tokens,
      total_used: tokens,
    }),
    by_capability: z.record(
      z.string(),
      z.object({
        call_count: count,
        avg_budget: tokens,
        avg_used: tokens,
        avg_utilization: percentSchema,
        truncation_rate: percentSchema,
        max_utilization: percentSchema,
      }),
    ),
    calls: z.array(callSchema).optional(),
  })
  .meta({ id: 'ContextStats' });

function ratesOf({ used, budget, budgeted, budgeted_truncated }: Sums) {
  return { avg_utilization: percent(used, budget), truncation_rate: percent(budgeted_truncated, budgeted) };
}

function capabilityOf(groups: readonly CapabilityGroup[]) {
  const sums = addUp(groups);
  const mean = (total: number) => Math.round(total / (sums.budgeted || 1));
  return {
    call_count: sums.calls,
    avg_budget: mean(sums.budget),
    avg_used: mean(sums.used),
    ...ratesOf(sums),
    max_utilization: Math.round(Math.max(...groups.map((group) => group.fullest))) / 10,
  };
}

export function contextStatsRoutes(app: App, { warehouse }: ApiContext): void {
  app.get(
    '/trajectory-api/context-stats',
    {
      config: { role: 'read' },
      schema: {
        summary: 'How full prompts were, and how often they were cut',
        description: `Without trace_id or workflow, of the ${RECENT_CALLS} most recent model calls. Utilization, total_used, averages and truncation rates count only calls that have a context budget.`,
        tags: ['analytics'],
        querystring: querySchema,
        response: { 200: statsSchema, ...errorResponses },
      },
    },
    async ({ project, query }) => {
      const { workflow } = query;
      const [groups, calls, state] = await Promise.all([
        sumContextUse(warehouse, project, query),
        query.format === 'json' ? listContextUse(warehouse, project, query, query.limit) : undefined,
        workflow && findWorkflow(warehouse, project, workflow),
      ]);
      if (workflow && !state) throw noWorkflow(workflow, 'workflow');
      const sums = addUp(groups);
      return {
        summary: {
          total_calls: sums.calls,
          calls_with_budget: sums.budgeted,
          ...ratesOf(sums),
          total_budget: sums.budget,
          total_used: sums.used,
        },
        by_capability: breakDown(groups, (group) => group.capability, capabilityOf),
        calls: calls?.map(({ time, ...call }) => ({
          ...call,
          trace_id: call.trace_id || undefined,
          model: call.model || undefined,
          utilization: percent(call.used, call.budget),
          timestamp: timeOf(time),
        })),
      };
    },
  );
}
