import { UsageError } from '@trimtab/events';
import { clearViews, listErased, markersIn } from '@trimtab/warehouse';
import type { Stores } from './stores.ts';

const EMPTYING = 'a rebuild is emptying this view';
const TOMBSTONE = { version: 1, partition: 0, offset: 0, snapshot: null, pending: [] };

async function clearState(stores: Stores): Promise<void> {
  const state = await stores.state();
  await state.clear();
  // Retention may have dropped an erasure from the log, and not yet the events that came after it.
  for await (const erased of listErased(await stores.warehouse()))
    await state.save(erased.map((ref) => ({ ref, expectedVersion: 0, eventIds: [], saved: TOMBSTONE })));
}

/** What can be filled again from the log. */
export const VIEWS = {
  state: {
    markers: async (stores: Stores) => (await stores.state()).markers,
    clear: clearState,
  },
  warehouse: {
    markers: async (stores: Stores) => markersIn(await stores.warehouse()),
    clear: async (stores: Stores) => clearViews(await stores.warehouse()),
  },
};

export type View = keyof typeof VIEWS;
export const VIEW_NAMES = Object.keys(VIEWS) as View[];

/** A half-emptied view would count wrongly, so each is marked until it is wholly empty. */
export async function emptyViews(stores: Stores, views: readonly View[]): Promise<void> {
  const mark = async (view: View, value?: string) =>
    (await VIEWS[view].markers(stores)).write(EMPTYING, value);
  for (const view of views) await mark(view, 'yes');
  for (const view of views) {
    await VIEWS[view].clear(stores);
    await mark(view, undefined);
  }
}

export async function isHalfEmptied(stores: Stores, view: View): Promise<boolean> {
  const markers = await VIEWS[view].markers(stores);
  return (await markers.read(EMPTYING)) !== undefined;
}

export async function checkNotHalfEmptied(stores: Stores, view: View): Promise<void> {
  if (!(await isHalfEmptied(stores, view))) return;
  throw new UsageError(
    `A rebuild was cut short while it emptied the ${view}. Run "trimtab migrate" to finish that; the workers then fill it.`,
  );
}
