import type { Routes } from '../../context.ts';

export const aggregationRoutes: Routes = () => {};
