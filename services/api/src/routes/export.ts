import type { Routes } from '../context.ts';

export const exportRoutes: Routes = () => {};
