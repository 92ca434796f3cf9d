import { type Assessment, SEVERITY_RANK, type Severity } from '@trimtab/events';
import type { SessionState } from './state.ts';
import { type BudgetStatus, budgetStatus } from './usage.ts';

export interface SessionStatus {
  readonly call_index: number;
  /** The gravest of `assessments`. */
  readonly severity: Severity | null;
  readonly assessments: readonly Assessment[];
  readonly budget: BudgetStatus;
  /** This and the cost are the session's own, without its children's. */
  readonly tokens_used: number;
  /** Null when no model call had a price. */
  readonly cost_usd: number | null;
  readonly ended: boolean;
  readonly feedback_withheld: boolean;
}

/** Each observer's latest assessment that still holds, gravest first. */
export function currentAssessments(state: SessionState, maxAgeCalls = state.max_age_calls): Assessment[] {
  const current: Assessment[] = [];
  for (const { shown, held_at_call = 0 } of state.observers) {
    if (shown && state.call_index - held_at_call <= maxAgeCalls) current.push(shown);
  }
  return current.sort((a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity]);
}

/** Its time is that of the last event, unless `now` is later. */
export function sessionStatus(state: SessionState, now = 0): SessionStatus {
  const { usage, time } = state;
  const assessments = currentAssessments(state);
  const budget = budgetStatus(usage, time && Math.max(time, now), state.call_index);
  return {
    call_index: state.call_index,
    severity: assessments[0]?.severity ?? null,
    assessments,
    budget,
    tokens_used: usage.tokens_used,
    cost_usd: usage.priced_calls > 0 ? usage.cost_usd : null,
    ended: state.ended,
    feedback_withheld: state.feedback_withheld,
  };
}
