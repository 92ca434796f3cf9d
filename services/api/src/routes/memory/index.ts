import { setTimeout as sleep } from 'node:timers/promises';
import type { JsonObject } from '@trimtab/events';
import type { Withheld } from '@trimtab/events/holdout';
import type { Embedder, Processing } from '@trimtab/warehouse/memory';
import type { ApiContext, Routes } from '../../context.ts';
import { reportRoutes } from './report.ts';
import { trajectoryRoutes } from './trajectories.ts';
import { turnRoutes } from './turns.ts';

export interface MemoryOptions {
  readonly embedder?: Embedder | undefined;
  /** Summarises, scores and embeds a trajectory's data. Throws ModelError. */
  process(data: JsonObject): Promise<Processing>;
  /** The share of sessions that go without each. Default 0. */
  readonly holdout?: Readonly<Record<Withheld, number>>;
}

const MAX_WAIT_MS = 5000;
const POLL_MS = 10;

/** In local mode, waits briefly until the turns that have been acknowledged can be found. */
async function indexed({ mode, log }: ApiContext): Promise<void> {
  if (mode !== 'local') return;
  const [span] = await log.spans('events');
  const deadline = performance.now() + MAX_WAIT_MS;
  while (span && performance.now() < deadline) {
    if (((await log.positions('curator', 'events')).get(span.partition) ?? span.end) >= span.end) return;
    await sleep(POLL_MS);
  }
}

export const memoryRoutes: Routes = (app, context) => {
  trajectoryRoutes(app, context);
  turnRoutes(app, context, () => indexed(context));
  reportRoutes(app, context);
};
