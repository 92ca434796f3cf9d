export { blamesData } from './failures.ts';
export * from './migrate.ts';
export * from './removal.ts';
export * from './rows.ts';
export * from './warehouse.ts';
