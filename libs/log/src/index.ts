export * from './dead-letters.ts';
export * from './log.ts';
export * from './poison.ts';
export * from './progress.ts';
export * from './read-topic.ts';
export { createSlicer, LONG_BATCHES } from './slices.ts';
export * from './time-limit.ts';
