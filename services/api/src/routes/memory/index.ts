import type { JsonObject } from '@trimtab/events';
import type { Embedder, Processing, Withheld } from '@trimtab/memory';
import type { Routes } from '../../context.ts';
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

export const memoryRoutes: Routes = (app, context) => {
  trajectoryRoutes(app, context);
  turnRoutes(app, context);
  reportRoutes(app, context);
};
