export type { NotifierOptions, Receiver } from './options.ts';
export { sendSample } from './sample.ts';
export { startNotifier } from './worker.ts';
