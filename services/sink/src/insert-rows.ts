import type { Rejected } from '@trimtab/events/avro';
import type { StoredRecord } from '@trimtab/log';
import { blamesData, type Warehouse } from '@trimtab/warehouse';

export interface SourcedRow {
  readonly row: object;
  readonly record: StoredRecord;
}

function* withoutRecords(rows: Iterable<SourcedRow>) {
  for (const { row } of rows) yield row;
}

/**
 * Our own tables take any valid event, but a constraint or a view that someone has added may not. The rows are
 * then made again and halved until the refused ones stand alone, and their records are given back.
 */
export async function insertRows(
  warehouse: Warehouse,
  table: string,
  makeRows: () => Iterable<SourcedRow>,
): Promise<Rejected<StoredRecord>[]> {
  try {
    await warehouse.insert(table, withoutRecords(makeRows()));
    return [];
  } catch (error) {
    if (!blamesData(error)) throw error;
    const rows = [...makeRows()];
    if (rows.length === 1) {
      // ClickHouse's message may quote the row, which has been masked.
      const detail = `ClickHouse refused the row: ${error.message}`;
      return rows.map(({ record }) => ({ record, reason: 'invalid_field', detail }));
    }
    const middle = rows.length >> 1;
    const refused = await insertRows(warehouse, table, () => rows.slice(0, middle));
    return refused.concat(await insertRows(warehouse, table, () => rows.slice(middle)));
  }
}
