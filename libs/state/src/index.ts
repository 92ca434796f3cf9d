export { digestEventId } from './encoding.ts';
export type * from './store.ts';
