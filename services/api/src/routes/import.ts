import type { Routes } from '../context.ts';

export const importRoutes: Routes = () => {};
