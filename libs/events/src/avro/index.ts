export * from './codec.ts';
export type * from './registry.ts';
