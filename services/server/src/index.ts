export { checkPrepared, prepareStores } from './migrations.ts';
export { retryDuringOutage } from './outages.ts';
export { type RebuildOptions, rebuild } from './rebuild.ts';
export { createRuntime } from './runtime.ts';
export { serveUntilSignal, startAll, startOne } from './serve.ts';
export { openStores } from './stores.ts';
