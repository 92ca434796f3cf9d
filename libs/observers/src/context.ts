import { type Assessment, type Event, SEVERITY_RANK } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import type { ToolCall } from './calls/tool-call.ts';
import type { ObserverState, PastAssessment, ReportedPattern, SessionState } from './state.ts';
import { currentAssessments } from './status.ts';
import { type BudgetStatus, budgetStatus } from './usage.ts';
import { excerpt } from './wording.ts';

export type SeverityTrend = 'rising' | 'steady' | 'falling';

/** What an observer is shown: the session with `event` folded in, and what earlier observers made of it. */
export class ObserverContext<Memory = unknown> {
  readonly event: Event;
  readonly state: SessionState;
  private readonly own: ObserverState;
  private readonly mask: Mask;

  constructor(event: Event, state: SessionState, own: ObserverState, mask: Mask) {
    this.event = event;
    this.state = state;
    this.own = own;
    this.mask = mask;
  }

  /** What this observer's `remember` last gave. */
  get memory(): Memory | undefined {
    return this.own.memory as Memory | undefined;
  }

  get toolCallCount(): number {
    return this.state.call_index;
  }

  get budget(): BudgetStatus {
    return budgetStatus(this.state.usage, this.state.time, this.state.call_index);
  }

  /** What this observer last reported, unless that has ended. */
  get standing(): ReportedPattern | undefined {
    return this.own.standing;
  }

  /** The context block's assessments, with those that earlier observers made of this event. */
  get assessments(): readonly Assessment[] {
    return currentAssessments(this.state);
  }

  /** The latest assessments of all observers, oldest first. */
  get history(): readonly PastAssessment[] {
    return this.state.history;
  }

  /** The latest assessment of any observer. */
  get lastAssessment(): PastAssessment | undefined {
    return this.state.history.at(-1);
  }

  toolCallsSinceLastAssessment(): number {
    return this.state.call_index - (this.lastAssessment?.call_index ?? 0);
  }

  /** Oldest first, and no more than the window holds. */
  recentToolCalls(count: number): readonly ToolCall[] {
    return count >= 1 ? this.state.window.calls.slice(-count) : [];
  }

  /** The share of the last `window` calls that were marked as failed. */
  errorRate(window: number): number {
    const calls = this.recentToolCalls(window);
    return calls.length === 0 ? 0 : calls.filter((call) => !call.success).length / calls.length;
  }

  /** How an observer's last two assessments in the history compare. */
  severityTrend(observerName = this.own.name): SeverityTrend {
    const [before, last] = this.history.filter((past) => past.observer_name === observerName).slice(-2);
    if (!before || !last || before.severity === last.severity) return 'steady';
    return SEVERITY_RANK[last.severity] > SEVERITY_RANK[before.severity] ? 'rising' : 'falling';
  }

  /** Text fit for evidence. It is masked first, since a secret cut in half is no longer recognised. */
  quote(text: string, maxLength = 160): string {
    return excerpt(this.mask(text), maxLength);
  }
}
