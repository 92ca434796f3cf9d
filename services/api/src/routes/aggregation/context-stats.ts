import { LIMITS, type Micros } from '@trimtab/events';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses } from '../../errors.ts';
import { idSchema } from '../sessions/paging.ts';
import {
  addUp,
  breakDown,
  formatSchema,
  percent,
  percentSchema,
  type Sums,
  sumsWhere,
  timeOf,
  timeSchema,
} from './figures.ts';
import { IS_LINKED, requireWorkflow } from './workflow-queries.ts';

const RECENT_CALLS = 100;
const NEWEST_FIRST = 'ORDER BY timestamp DESC, session_id DESC, event_index DESC';

const count = z.number().int();
const tokens = z.number();

const querySchema = z.object({
  trace_id: idSchema.optional(),
  workflow: idSchema.optional().describe("A workflow's slug."),
  capability: z.string().min(1).max(LIMITS.labelLength).optional(),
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

type Group = Sums & { readonly capability: string; readonly fullest: number };
type Call = Omit<z.infer<typeof callSchema>, 'utilization' | 'timestamp'> & { readonly time: Micros };

/** A subquery for the model calls that the filters choose. */
function chosenCalls({ trace_id, workflow, capability }: z.infer<typeof querySchema>): string {
  const conditions = [
    "project = {project:String} AND type = 'llm_called'",
    trace_id && 'trace_id = {trace_id:String}',
    workflow && IS_LINKED,
    capability && 'capability = {capability:String}',
  ]
    .filter(Boolean)
    .join(' AND ');
  if (trace_id || workflow) return `(SELECT * FROM calls_by_trace FINAL WHERE ${conditions})`;
  return `(SELECT * FROM stored_events FINAL WHERE ${conditions} ${NEWEST_FIRST} LIMIT ${RECENT_CALLS})`;
}

function ratesOf({ used, budget, budgeted, budgeted_truncated }: Sums) {
  return { avg_utilization: percent(used, budget), truncation_rate: percent(budgeted_truncated, budgeted) };
}

function capabilityOf(groups: readonly Group[]) {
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
      const params = { ...query, project, slugs: [query.workflow ?? ''] };
      const [groups, calls] = await Promise.all([
        warehouse.query<Group>(
          `SELECT capability, ${sumsWhere()}, maxIf(prompt_tokens * 1000 / context_budget, context_budget > 0) AS fullest
           FROM ${chosenCalls(query)} GROUP BY capability ORDER BY capability`,
          params,
        ),
        query.format === 'json'
          ? warehouse.query<Call>(
              `SELECT if(c.request_id = '', event_id, c.request_id) AS request_id, session_id, trace_id, capability,
                 name AS model, context_budget AS budget, prompt_tokens AS used, context_truncated AS truncated,
                 toUnixTimestamp64Micro(timestamp) AS time
               FROM ${chosenCalls(query)} AS c ${NEWEST_FIRST} LIMIT {limit:UInt32}`,
              params,
            )
          : undefined,
        query.workflow && requireWorkflow(warehouse, project, query.workflow, 'workflow'),
      ]);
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
