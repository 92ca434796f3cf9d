export type * from './store.ts';
export { digestEventId } from './encoding.ts';
