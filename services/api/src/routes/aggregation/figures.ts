import { formatTime, type Micros } from '@trimtab/events';
import type { Sums } from '@trimtab/history';
import { z } from 'zod';

const count = z.number().int();
// Sums of tokens can pass the largest whole number that zod allows.
const sum = z.number();

export const timeSchema = z.string().meta({ format: 'date-time' });
export const percentSchema = z.number().describe('A percentage, to one decimal.');

export const usageShape = {
  tokens_in: sum.describe('Prompt tokens, cached ones included.'),
  tokens_out: sum.describe('Completion tokens.'),
  call_count: count.describe('Model calls.'),
  cost_usd: z.number().nullable().describe('Of the priced calls. Null when none of the calls had a price.'),
  unpriced_calls: count,
};

export const totalsSchema = z
  .object({ ...usageShape, total_tokens: sum, duration_ms: sum.describe('Time spent in model calls.') })
  .meta({ id: 'AggregateMetrics' });

export const formatSchema = z.enum(['summary', 'json']).default('summary');

/** An object with an entry for each value of `keyOf`. Rows without one are left out. */
export function breakDown<Row, Value>(
  rows: readonly Row[],
  keyOf: (row: Row) => string | null,
  describe: (rows: Row[]) => Value,
): Record<string, Value> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!key) continue;
    const group = groups.get(key) ?? [];
    group.push(row);
    groups.set(key, group);
  }
  return Object.fromEntries([...groups].map(([key, group]) => [key, describe(group)]));
}

export const percent = (part: number, whole: number) => (whole ? Math.round((part * 1000) / whole) / 10 : 0);

/** Rounding to a billionth hides the order in which ClickHouse happened to add. */
export const dollars = (amount: number) => Math.round(amount * 1e9) / 1e9;

export function usageOf({ tokens_in, tokens_out, calls, cost, unpriced }: Sums) {
  const cost_usd = calls > 0 && unpriced === calls ? null : dollars(cost);
  return { tokens_in, tokens_out, call_count: calls, cost_usd, unpriced_calls: unpriced };
}

export function totalsOf(sums: Sums): z.infer<typeof totalsSchema> {
  return {
    ...usageOf(sums),
    total_tokens: sums.tokens_in + sums.tokens_out,
    duration_ms: Math.round(sums.duration),
  };
}

/** These routes write a whole second without decimals. */
export const trimTime = (iso: string) => iso.replace('.000Z', 'Z');
export const timeOf = (micros: Micros) => trimTime(formatTime(micros));
