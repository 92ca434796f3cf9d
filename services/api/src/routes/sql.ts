import type { Routes } from '../context.ts';

export const sqlRoutes: Routes = () => {};
