import type { Routes } from '../../context.ts';

export const sessionRoutes: Routes = () => {};
