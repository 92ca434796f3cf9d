import type { Rejected } from '@trimtab/events/avro';
import type { StoredRecord } from '@trimtab/log';
import { blamesData, type Warehouse } from '@trimtab/warehouse';

export interface SourcedRow {
  readonly row: object;
  readonly record: StoredRecord;
}

/**
 * Our own tables take any valid event, but a constraint or a view that someone has added may not. The batch is
 * then halved until the refused rows stand alone, and their records are given back.
 */
export async function insertRows(
  warehouse: Warehouse,
  table: string,
  rows: readonly SourcedRow[],
): Promise<Rejected<StoredRecord>[]> {
  try {
    await warehouse.insert(
      table,
      rows.map(({ row }) => row),
    );
    return [];
  } catch (error) {
    if (!blamesData(error)) throw error;
    if (rows.length === 1) {
      // ClickHouse's message may quote the row, which has been masked.
      const detail = `ClickHouse refused the row: ${error.message}`;
      return rows.map(({ record }) => ({ record, reason: 'invalid_field', detail }));
    }
    const middle = rows.length >> 1;
    const refused = await insertRows(warehouse, table, rows.slice(0, middle));
    return refused.concat(await insertRows(warehouse, table, rows.slice(middle)));
  }
}
