import { type CallSource, listCalls } from '@trimtab/history';
import type { Warehouse } from '@trimtab/warehouse';
import { z } from 'zod';
import { readPosition } from '../sessions/paging.ts';
import { dollars, timeOf, timeSchema, totalsSchema } from './figures.ts';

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

export async function pageOfCalls(
  warehouse: Warehouse,
  source: CallSource,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<{ calls: z.infer<typeof callSchema>[]; next_cursor: string | null }> {
  const offset = readPosition(cursor);
  const rows = await listCalls(warehouse, source, offset, limit + 1);
  const calls = rows.slice(0, limit).map(({ time, cost, ...call }) => ({
    ...call,
    timestamp: time === null ? null : timeOf(time),
    cost_usd: cost === null ? null : dollars(cost),
  }));
  return { calls, next_cursor: rows.length > limit ? String(offset + limit) : null };
}
