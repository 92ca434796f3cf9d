import type { Routes } from '../context.ts';

export const serveOpenApi: Routes = () => {};
