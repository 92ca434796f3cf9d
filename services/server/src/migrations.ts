import { UsageError } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { migrate, pendingMigrations, type Warehouse } from '@trimtab/warehouse';
import { MIGRATIONS_DIR } from './installation.ts';
import type { Stores } from './stores.ts';

/** Makes the topics, subjects and tables, and gives the names of the table migrations that it applied. */
export async function migrateAll(stores: Stores): Promise<readonly string[]> {
  const [log, state, warehouse] = [await stores.log(), await stores.state(), await stores.warehouse()];
  await state.ping();
  await log.migrate();
  await createEventCodec(log.schemas).register();
  await createAssessmentCodec(log.schemas).register();
  return migrate(warehouse, MIGRATIONS_DIR);
}

export async function checkMigrated(warehouse: Warehouse): Promise<void> {
  const pending = await pendingMigrations(warehouse, MIGRATIONS_DIR);
  if (pending.length > 0)
    throw new UsageError(`ClickHouse lacks ${pending.length} migrations. Run "trimtab migrate" first.`);
}
