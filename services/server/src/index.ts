export { checkMigrated } from './migrations.ts';
export { type RebuildOptions, rebuild } from './rebuild.ts';
export { createRuntime } from './runtime.ts';
export { prepareStores, serveUntilSignal, startAll, startOne } from './serve.ts';
export { openStores } from './stores.ts';
export type { WorkerName } from './workers.ts';
