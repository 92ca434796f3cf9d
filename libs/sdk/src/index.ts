export type { AssessmentJson, EventJson, Severity } from '@trimtab/events';
export {
  contextWindow,
  type DelegationSettings,
  defaultObservers,
  delegation,
  drift,
  errorCascade,
  type Finding,
  type Observer,
  type ObserverConfig,
  type ObserverContext,
  pace,
  renderAssessment,
  resources,
  stall,
  type Trigger,
  type VerificationSettings,
  verification,
} from '@trimtab/observers';
export type { AdviceState } from './advice.ts';
export { type ClientOptions, type ProviderClient, wrapAnthropic, wrapOpenAI } from './clients/index.ts';
export * from './examples.ts';
export { type Inline, type InlineOptions, inline } from './inline.ts';
export type { Problem, ProblemCode } from './problems.ts';
export type { Budget, Fields, NewEvent, SessionEvent } from './record/fields.ts';
export type {
  BeforeStopOptions,
  ExampleOptions,
  Reply,
  Session,
  SessionPlace,
  SessionStart,
  WrapOptions,
} from './session.ts';
export * from './trajectory/index.ts';
export type { Transport } from './transport.ts';
export { Trimtab, type TrimtabOptions } from './trimtab.ts';
export { withAdvice } from './with-advice.ts';
export { type ContextMessage, withContext } from './with-context.ts';
