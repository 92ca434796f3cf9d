export { createRuntime } from './runtime.ts';
export { prepareStores, serveUntilSignal, startAll, startOne } from './serve.ts';
