import type { Routes } from '../context.ts';

export const eraseRoutes: Routes = () => {};
