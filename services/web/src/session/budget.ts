import type { BudgetStatus } from '../api/sessions.ts';
import type { Session } from '../api/types.generated.ts';
import type { Tone } from '../ui/badges.tsx';
import { compact, count, dollars, duration } from '../ui/format.ts';

export interface Allowance {
  readonly kind: 'time' | 'tokens' | 'tool calls' | 'cost';
  /** From 0 to 1. */
  readonly shareLeft: number;
  /** Such as "12k of 50k left". */
  readonly text: string;
  readonly tone: Tone;
}

function allowance(
  kind: Allowance['kind'],
  used: number | null | undefined,
  limit: number | undefined,
  format: (value: number) => string,
): Allowance[] {
  if (limit === undefined || used == null) return [];
  const left = Math.max(0, limit - used);
  const shareLeft = limit > 0 ? left / limit : 0;
  // The default thresholds of the Resources observer.
  const tone = shareLeft <= 0.1 ? 'warning' : shareLeft <= 0.3 ? 'caution' : 'calm';
  return [{ kind, shareLeft, tone, text: `${format(left)} of ${format(Math.max(0, limit))} left` }];
}

/** A run that has not ended is held to the clock, since a silent one sends nothing that would move its time on. */
function timeAllowance({ status }: Session, budget: BudgetStatus, nowMs: number): Allowance[] {
  const { deadline, elapsed_seconds = 0, remaining_seconds } = budget;
  if (deadline === undefined || remaining_seconds === undefined) return [];
  const limitMs = (elapsed_seconds + remaining_seconds) * 1000;
  const leftMs = Math.min(
    remaining_seconds * 1000,
    status === 'running' ? Date.parse(deadline) - nowMs : Infinity,
  );
  if (leftMs >= 0) return allowance('time', limitMs - leftMs, limitMs, duration);
  return [{ kind: 'time', shareLeft: 0, tone: 'warning', text: `${duration(-leftMs)} past its deadline` }];
}

/** What is left of each limit, the tightest first. */
export function allowances(session: Session, nowMs: number): Allowance[] {
  if (!session.live) return [];
  const { budget } = session.live;
  return [
    ...timeAllowance(session, budget, nowMs),
    ...allowance('tokens', budget.tokens_used, budget.max_tokens, compact),
    ...allowance('tool calls', budget.tool_calls_used, budget.max_tool_calls, count),
    ...allowance('cost', budget.cost_usd, budget.max_cost_usd, dollars),
  ].sort((a, b) => a.shareLeft - b.shareLeft);
}
