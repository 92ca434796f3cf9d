import type { Routes } from '../../context.ts';
import { contextStatsRoutes } from './context-stats.ts';
import { traceAndLoopRoutes } from './traces.ts';
import { workflowRoutes } from './workflows.ts';

export const aggregationRoutes: Routes = (app, context) => {
  app.addHook('preHandler', () => context.settled());
  workflowRoutes(app, context);
  contextStatsRoutes(app, context);
  traceAndLoopRoutes(app, context);
};
