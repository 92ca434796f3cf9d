export * from './errors.ts';
export {
  type AssessmentJson,
  assessmentToJson,
  type BudgetJson,
  EVENT_TYPES,
  type EventJson,
  type EventOf,
  eventToJson,
  type Filling,
  parseAssessment,
  parseEvent,
  type TimeJson,
} from './event-json.ts';
export { fitToLimits, parseStoredEvent } from './fit-to-limits.ts';
export * from './ids.ts';
export * from './json.ts';
export * from './json-budget.ts';
export * from './limits.ts';
export * from './meaning.ts';
export * from './schema.ts';
export * from './schemas.generated.ts';
export * from './time.ts';
export type * from './types.generated.ts';
