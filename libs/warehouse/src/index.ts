export { createWarehouse, type Engine } from './engine.ts';
export { blamesData } from './failures.ts';
export * from './markers.ts';
export * from './migrate.ts';
export * from './removal.ts';
export * from './session-list.ts';
export * from './warehouse.ts';
