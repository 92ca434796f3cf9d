import type { Micros } from '@trimtab/events';
import type { Params, Warehouse } from '@trimtab/warehouse';
import { z } from 'zod';
import { readPosition } from '../sessions/paging.ts';
import { dollars, type Sums, sumsWhere, timeOf, timeSchema, totalsOf, totalsSchema } from './figures.ts';

const MAX_IDS = 10_000;
const count = z.number().int();

const callBase = {
  session_id: z.string(),
  event_id: z.string(),
  timestamp: timeSchema.nullable().describe('Null for an untimed call.'),
  duration_ms: z.number().nullable(),
};

const callSchema = z
  .discriminatedUnion('type', [
    z.object({
      type: z.literal('llm_called'),
      ...callBase,
      request_id: z.string().nullable(),
      model: z.string().nullable(),
      provider: z.string().nullable(),
      capability: z.string().nullable(),
      tokens_in: count,
      tokens_out: count,
      cached_tokens: count,
      context_budget: count.nullable(),
      context_truncated: z.boolean(),
      cost_usd: z.number().nullable(),
    }),
    z.object({ type: z.literal('tool_invoked'), ...callBase, name: z.string(), success: z.boolean() }),
  ])
  .meta({ id: 'Call' });

export const callsShape = {
  totals: totalsSchema,
  tool_call_count: count,
  tool_error_count: count,
  calls: z.array(callSchema).optional().describe('With `format=json`: model and tool calls, in order.'),
  next_cursor: z
    .string()
    .nullable()
    .optional()
    .describe('With `format=json`: null when no more calls follow.'),
};

/** Where a set of calls is stored, and their order. */
export interface CallSource {
  /** A table and its WHERE clause. */
  readonly from: string;
  readonly order: string;
  readonly params: Params;
}

interface Overview extends Sums {
  readonly tool_call_count: number;
  readonly tool_error_count: number;
  readonly first: Micros;
  readonly last: Micros;
  readonly session_ids: string[];
  readonly trace_ids: string[];
}

export async function overviewOf(warehouse: Warehouse, { from, params }: CallSource) {
  const [overview] = (await warehouse.query<Overview>(
    `SELECT ${sumsWhere("type = 'llm_called'")}, countIf(type = 'tool_invoked') AS tool_call_count,
       countIf(NOT success) AS tool_error_count,
       toUnixTimestamp64Micro(min(timestamp)) AS first, toUnixTimestamp64Micro(max(timestamp)) AS last,
       arraySlice(arraySort(groupUniqArray(session_id)), 1, ${MAX_IDS}) AS session_ids,
       arraySlice(arraySort(groupUniqArrayIf(trace_id, trace_id != '')), 1, ${MAX_IDS}) AS trace_ids
     FROM ${from}`,
    params,
  )) as [Overview];
  return { ...overview, totals: totalsOf(overview) };
}

type Call = z.infer<typeof callSchema>;
type Row = Call & { readonly time: Micros | null; readonly cost: number | null };

export async function pageOfCalls(
  warehouse: Warehouse,
  { from, order, params }: CallSource,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<{ calls: Call[]; next_cursor: string | null }> {
  const offset = readPosition(cursor);
  const rows = await warehouse.query<Row>(
    `SELECT type, session_id, event_id, if(untimed, NULL, toUnixTimestamp64Micro(timestamp)) AS time, duration_ms,
       name, success, nullIf(c.request_id, '') AS request_id, nullIf(name, '') AS model,
       nullIf(c.provider, '') AS provider, nullIf(c.capability, '') AS capability, prompt_tokens AS tokens_in,
       completion_tokens AS tokens_out, cached_tokens, nullIf(c.context_budget, 0) AS context_budget,
       context_truncated, cost_usd AS cost
     FROM (SELECT * FROM ${from} AND type IN ('llm_called', 'tool_invoked')) AS c
     ORDER BY ${order} LIMIT {limit:UInt32} OFFSET {offset:UInt64}`,
    { ...params, offset, limit: limit + 1 },
  );
  const calls = rows.slice(0, limit).map(({ time, cost, ...call }) => ({
    ...call,
    timestamp: time === null ? null : timeOf(time),
    cost_usd: cost === null ? null : dollars(cost),
  }));
  return { calls, next_cursor: rows.length > limit ? String(offset + limit) : null };
}
