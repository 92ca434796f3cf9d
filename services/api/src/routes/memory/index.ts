import type { Routes } from '../../context.ts';

export const memoryRoutes: Routes = () => {};
export type MemoryOptions = Record<string, never>;
