import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UsageError } from '@trimtab/events';
import { splitStatements } from './bind.ts';
import { UNKNOWN_DATABASE, UNKNOWN_TABLE } from './failures.ts';
import { type Warehouse, WarehouseError } from './warehouse.ts';

// ClickHouse has no transactions or locks for this. Instead every statement of a migration is safe to repeat,
// and a file is recorded only after its last one, so a crash or a second runner merely repeats work.

const FILE_NAME = /^\d{4}[-_].+\.sql$/;
const versionOf = (file: string) => Number(file.slice(0, 4));

async function appliedMigrations(warehouse: Warehouse): Promise<{ version: number; file: string }[]> {
  try {
    return await warehouse.query('SELECT DISTINCT version, file FROM migrations ORDER BY version');
  } catch (error) {
    if (error instanceof WarehouseError && [UNKNOWN_TABLE, UNKNOWN_DATABASE].includes(error.code)) return [];
    throw error;
  }
}

/** The files not yet applied, in order. Throws UsageError for a database that a newer release has migrated. */
export async function pendingMigrations(warehouse: Warehouse, migrationsDir: string): Promise<string[]> {
  const files = (await readdir(migrationsDir)).filter((file) => FILE_NAME.test(file)).sort();
  const known = new Set(files.map(versionOf));
  if (known.size < files.length) throw new Error(`two migrations in ${migrationsDir} share a number`);
  const applied = await appliedMigrations(warehouse);
  const newer = applied.find(({ version }) => !known.has(version));
  if (newer) {
    throw new UsageError(
      `the warehouse was migrated by a newer release of Trimtab (it has ${newer.file}); upgrade this one`,
    );
  }
  return files.filter((file) => !applied.some(({ version }) => version === versionOf(file)));
}

/** Applies the pending migrations, and gives their names. */
export async function migrate(warehouse: Warehouse, migrationsDir: string): Promise<string[]> {
  const pending = await pendingMigrations(warehouse, migrationsDir);
  if (pending.length === 0) return pending;
  await warehouse.create();
  await warehouse.command(
    `CREATE TABLE IF NOT EXISTS migrations (version UInt16, file String, applied_at DateTime('UTC') DEFAULT now())
     ENGINE = ReplacingMergeTree ORDER BY version SETTINGS fsync_after_insert = 1, fsync_part_directory = 1`,
  );
  for (const file of pending) {
    const script = await readFile(join(migrationsDir, file), 'utf8');
    for (const statement of splitStatements(script)) await warehouse.command(statement);
    await warehouse.insert('migrations', [{ version: versionOf(file), file }]);
  }
  return pending;
}
