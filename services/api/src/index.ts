export type { AccessOptions } from './access.ts';
export { createApi, createProbes } from './app.ts';
export type { ApiOptions, App } from './context.ts';
export type { MemoryOptions } from './routes/memory/index.ts';
