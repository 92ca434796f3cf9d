import { LIMITS } from '@trimtab/events';
import type { SortKey } from '@trimtab/history';
import { z } from 'zod';
import { HttpError } from '../../errors.ts';

export const idSchema = z.string().min(1).max(LIMITS.idLength);

export function pageQuery(defaultLimit: number, maxLimit: number) {
  return {
    limit: z.coerce
      .number()
      .int()
      .min(1)
      .max(maxLimit)
      .default(defaultLimit)
      .describe('The most items in a page.'),
    cursor: z.string().max(4096).optional().describe('The `next_cursor` of the page before.'),
  };
}

export function pageOf<Item extends z.ZodType>(item: Item) {
  return z.object({
    items: z.array(item),
    next_cursor: z.string().nullable().describe('Null on the last page.'),
  });
}

const sortKeySchema = z.tuple([z.number().int(), z.string()]);

function badCursor(): HttpError {
  return new HttpError(400, 'invalid_request', 'cursor: must be the next_cursor of this list', {
    field: 'cursor',
  });
}

/** The cursor of a list whose items are numbered. */
export function readPosition(cursor = ''): number {
  if (!/^\d{0,15}$/.test(cursor)) throw badCursor();
  return Number(cursor);
}

export function readCursor(cursor: string | undefined): SortKey {
  if (!cursor) return [Number.MIN_SAFE_INTEGER, ''];
  try {
    return sortKeySchema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badCursor();
  }
}

/** Takes rows fetched with a limit one higher than the page's, the extra one showing that more follow. */
export function cutPage<Row>(rows: readonly Row[], limit: number, sortKeyOf: (row: Row) => SortKey) {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    rows: rows.slice(0, limit),
    next_cursor: last ? Buffer.from(JSON.stringify(sortKeyOf(last))).toString('base64url') : null,
  };
}
