import { setTimeout as sleep } from 'node:timers/promises';
import type { Warehouse } from '@trimtab/warehouse';

// Sending 100,000 runs through the api and the model would take most of an hour. Instead the indexed ones are
// copied inside ClickHouse, under new ids that scatter them as real ones would.

const name = (column: string) =>
  `concat(substring(${column}, 1, 11), lower(hex(sipHash64(${column}, copy))))`;
const doc = (column: string) => `(${column} + bitShiftRight(intHash64(copy), 12)) % 4503599627370496`;

const CHANGES = {
  postings: `${doc('doc')} AS doc, ${name('session_id')} AS session_id`,
  indexed_turns: `${doc('doc')} AS doc, ${name('session_id')} AS session_id`,
  failures: `${name('session_id')} AS session_id, ${name('task')} AS task`,
  stored_sessions: `${name('session_id')} AS session_id`,
  stored_trajectories: `${name('trajectory_id')} AS trajectory_id, ${doc('summary_doc')} AS summary_doc`,
  trajectory_data: `${name('trajectory_id')} AS trajectory_id`,
  trajectory_embeddings: `${name('trajectory_id')} AS trajectory_id`,
};

/** Makes each table `factor` times as large, and waits for the merges that ClickHouse chooses to make. */
export async function multiply(
  warehouse: Warehouse,
  tables: readonly (keyof typeof CHANGES)[],
  factor: number,
): Promise<void> {
  for (const table of tables) {
    const params = { table };
    await warehouse.command('CREATE TABLE original AS {table:Identifier}', params);
    await warehouse.command('INSERT INTO original SELECT * FROM {table:Identifier} FINAL', params);
    await warehouse.command(
      `INSERT INTO {table:Identifier} SELECT original.* REPLACE (${CHANGES[table]})
       FROM original ARRAY JOIN range(1, {factor:UInt64}) AS copy
       SETTINGS prefer_column_name_to_alias = 1, min_insert_block_size_rows = 8000000,
         min_insert_block_size_bytes = 1000000000`,
      { table, factor },
    );
    await warehouse.command('DROP TABLE original SYNC');
  }
  while ((await warehouse.query('SELECT 1 FROM system.merges')).length > 0) await sleep(500);
}
