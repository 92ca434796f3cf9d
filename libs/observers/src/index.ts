export { FIRST_CURSOR, MAX_CURSOR_LENGTH } from './advice/cursor.ts';
export { type Advice, newAdvice } from './advice/new-advice.ts';
export { assessmentId } from './assessment.ts';
export { type ContextWindowSettings, contextWindow } from './built-in/context-window.ts';
export { type DelegationSettings, delegation } from './built-in/delegation.ts';
export { type DriftSettings, drift } from './built-in/drift.ts';
export { type ErrorCascadeSettings, errorCascade } from './built-in/error-cascade.ts';
export { defaultObservers } from './built-in/index.ts';
export { type PaceSettings, pace } from './built-in/pace.ts';
export { type ResourcesSettings, resources } from './built-in/resources.ts';
export { DEFAULT_SILENCE_SECONDS, isSilent } from './built-in/silence.ts';
export { type StallSettings, stall } from './built-in/stall.ts';
export { type VerificationSettings, verification } from './built-in/verification/index.ts';
export { withoutEcho } from './calls/echo.ts';
export { mayBeFailure } from './calls/errors.ts';
export type { ToolCall } from './calls/tool-call.ts';
export type { ObserverContext, SeverityTrend } from './context.ts';
export { createFold, type Fold, type FoldOptions, type ObserverFailure, type Step } from './fold.ts';
export {
  type CallText,
  type DescribedCall,
  describeCall,
  isJsonText,
  similarity,
} from './lessons/call-text.ts';
export {
  distinctWords,
  errorFamily,
  isErrorCode,
  specificError,
  withoutNumbers,
} from './lessons/error-line.ts';
export { type OpenFailure, openFailures, RECOVERY_CALLS } from './lessons/lesson.ts';
export type { Finding, Observer, ObserverConfig, Report, Trigger } from './observer.ts';
export { type Identity, type Match, matches, type Policy } from './policy.ts';
export { renderAssessment, renderAssessments, renderContext } from './render.ts';
export { isRetired, RETIRED_AFTER_MS } from './retirement.ts';
export { type LoadModule, observersFromSettings } from './settings.ts';
export { restore, retiredSnapshot, snapshot } from './snapshot.ts';
export { DEFAULT_MAX_AGE_CALLS, type PastAssessment, type SessionState } from './state.ts';
export { type SessionStatus, sessionStatus } from './status.ts';
export { type BudgetStatus, includesChildren } from './usage.ts';
