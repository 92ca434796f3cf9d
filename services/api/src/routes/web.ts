import type { Routes } from '../context.ts';

export const webRoutes: Routes = () => {};
