import type { Routes } from '../../context.ts';
import { lessonRoutes } from './lessons.ts';
import { reportRoutes } from './report.ts';
import { trajectoryRoutes } from './trajectories.ts';
import { turnRoutes } from './turns.ts';

export const memoryRoutes: Routes = (app, context) => {
  trajectoryRoutes(app, context);
  turnRoutes(app, context);
  lessonRoutes(app, context);
  reportRoutes(app, context);
};
