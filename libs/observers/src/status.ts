import { type Assessment, SEVERITY_RANK, type Severity } from '@trimtab/events';
import type { SessionState } from './state.ts';
import { type BudgetStatus, budgetStatus } from './usage.ts';

export interface SessionStatus {
  readonly call_index: number;
  /** The gravest of `assessments`. */
  readonly severity: Severity | null;
  readonly assessments: readonly Assessment[];
  readonly budget: BudgetStatus;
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

export function sessionStatus(state: SessionState): SessionStatus {
  const assessments = currentAssessments(state);
  const budget = budgetStatus(state.usage, state.time, state.call_index);
  return {
    call_index: state.call_index,
    severity: assessments[0]?.severity ?? null,
    assessments,
    budget,
    tokens_used: budget.tokens_used,
    cost_usd: budget.cost_usd,
    ended: state.ended,
    feedback_withheld: state.feedback_withheld,
  };
}
