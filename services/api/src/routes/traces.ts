import type { Routes } from '../context.ts';

export const traceRoutes: Routes = () => {};
