import { UsageError } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { retainHistory } from '@trimtab/history';
import { recordRebuild } from '@trimtab/notifier/watermarks';
import { migrate, pendingMigrations } from '@trimtab/warehouse';
import { MIGRATIONS_DIR } from './installation.ts';
import { retentionOf } from './retention.ts';
import type { Runtime } from './runtime.ts';
import type { Stores } from './stores.ts';
import { checkNotHalfEmptied, emptyViews, isHalfEmptied, VIEW_NAMES, type View } from './views.ts';
import { GROUPS, WORKERS } from './workers.ts';

export const groupsFilling = (views: readonly View[]) =>
  GROUPS.filter((group) => views.includes(WORKERS[group].view));

/** Empties the views, and sends the workers that fill them back to the start of the log. */
export async function resetViews(stores: Stores, views: readonly View[]): Promise<void> {
  const log = await stores.log();
  if (views.includes('state')) await recordRebuild(log, await stores.state());
  // Before the emptying, because it fails while a worker runs, and because reading again into a full view does no harm.
  for (const group of groupsFilling(views)) await log.forget(group);
  await emptyViews(stores, views);
}

/** Brings every store to this release's schema and the configured retention. Gives the migrations that it applied. */
export async function prepareStores({ settings, stores, logger }: Runtime): Promise<readonly string[]> {
  const [log, state, warehouse] = [await stores.log(), await stores.state(), await stores.warehouse()];
  await state.ping();
  await log.migrate();
  await createEventCodec(log.schemas).register();
  await createAssessmentCodec(log.schemas).register();
  const applied = await migrate(warehouse, MIGRATIONS_DIR);

  const views: View[] = [];
  for (const view of VIEW_NAMES) if (await isHalfEmptied(stores, view)) views.push(view);
  if (views.length > 0) logger.warn({ views }, 'finishing a rebuild that was cut short');
  await resetViews(stores, views);

  const { logMs, viewsMs } = retentionOf(settings);
  // A receiver that is down, or gone from the settings, must not keep records beyond their time.
  await log.retain(logMs, GROUPS);
  await retainHistory(warehouse, viewsMs);
  return applied;
}

/** Throws UsageError, with the remedy, unless `prepareStores` has left the view fit for use. */
export async function checkPrepared(stores: Stores, view: View): Promise<void> {
  const pending =
    view === 'warehouse' ? await pendingMigrations(await stores.warehouse(), MIGRATIONS_DIR) : [];
  if (pending.length > 0)
    throw new UsageError(`ClickHouse lacks ${pending.length} migrations. Run "trimtab migrate" first.`);
  await checkNotHalfEmptied(stores, view);
}
