import type { Refusal, StoredRecord } from '@trimtab/log';
import { blamesData } from '@trimtab/warehouse';

/**
 * Our own tables take any valid event, but a constraint or a view that someone has added may not. The items are
 * then halved, and inserted in order, until the refused ones stand alone. Their records are given back.
 */
export async function insertAllowed<Item extends { readonly record: StoredRecord }>(
  items: readonly Item[],
  insert: (items: readonly Item[]) => Promise<void>,
): Promise<Refusal[]> {
  try {
    await insert(items);
    return [];
  } catch (error) {
    if (!blamesData(error)) throw error;
    if (items.length === 1) {
      // ClickHouse's message may quote the row, which has been masked.
      const detail = `ClickHouse refused the row: ${error.message}`;
      return items.map(({ record }) => ({ record, reason: 'invalid_field', detail }));
    }
    const middle = items.length >> 1;
    const refused = await insertAllowed(items.slice(0, middle), insert);
    return refused.concat(await insertAllowed(items.slice(middle), insert));
  }
}
