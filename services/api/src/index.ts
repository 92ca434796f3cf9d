export { createApi, createProbes } from './app.ts';
export type { AccessOptions, ApiOptions, App, MemoryOptions } from './context.ts';
