export * from './dead-letters.ts';
export * from './log.ts';
export * from './read-topic.ts';
