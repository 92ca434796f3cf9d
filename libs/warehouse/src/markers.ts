import type { Warehouse } from './warehouse.ts';

/** Short texts by name, which a worker or a rebuild must find again after a crash. Undefined removes one. */
export function markersIn(warehouse: Warehouse) {
  return {
    async read(name: string): Promise<string | undefined> {
      const sql = 'SELECT value FROM markers FINAL WHERE name = {name:String}';
      const [row] = await warehouse.query<{ value: string }>(sql, { name }, { urgent: true });
      return row?.value || undefined;
    },
    write: (name: string, value: string | undefined) => warehouse.insert('markers', [{ name, value }]),
  };
}
