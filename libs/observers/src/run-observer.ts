import type { Event, Json } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { reportedPatternOf, toAssessment } from './assessment.ts';
import { ObserverContext } from './context.ts';
import type { Observer, Trigger } from './observer.ts';
import { isDismissed, isWorse } from './replies.ts';
import { copyOf, type ObserverState, type ReportedPattern, type SessionState } from './state.ts';
import { firesOnCall } from './trigger.ts';

export interface ConfiguredObserver {
  readonly observer: Observer;
  readonly trigger: Trigger;
  readonly mask: Mask;
  /** For the text of its findings. */
  readonly maskFinding: Mask;
}

export function updateMemory(
  { observer, mask }: ConfiguredObserver,
  own: ObserverState,
  state: SessionState,
  event: Event,
) {
  if (!observer.remember) return own;
  const memory = observer.remember(new ObserverContext(event, state, own, mask)) as Json | undefined;
  if (memory === own.memory) return own;
  const next = copyOf(own);
  next.memory = memory;
  return next;
}

/** Gives the observer's next state. It made an assessment when `shown` is a new one. */
export function runObserver(
  entry: ConfiguredObserver,
  own: ObserverState,
  state: SessionState,
  event: Event,
  isCall: boolean,
): ObserverState {
  const { observer, trigger, mask, maskFinding } = entry;
  if (!(isCall || trigger.on_change)) return own;
  if (state.ended && !(observer.runsAtEnd && event.type === 'session_ended')) return own;
  const context = new ObserverContext(event, state, own, mask);
  const due =
    (isCall && firesOnCall(trigger, own, state)) || (trigger.on_change && observer.hasChanged?.(context));
  // However slow the trigger, a pattern leaves the context with the call that ends it.
  const hasOpenPattern = isCall && Boolean(own.standing?.pattern);
  if (!(due || hasOpenPattern) || (observer.shouldRun && !observer.shouldRun(context))) return own;

  const finding = observer.observe(context) ?? undefined;
  const restartsClock = due && (trigger.every_n_calls || trigger.every_n_seconds);
  if (finding === undefined && !own.standing && !restartsClock) return own;
  const next = copyOf(own);
  if (restartsClock) {
    next.ran_at_call = state.call_index;
    next.ran_at_time = state.time;
  }
  const reported = finding === undefined ? undefined : reportedPatternOf(finding, own.standing, maskFinding);
  next.held_at_call = state.call_index;
  if (
    reported?.pattern &&
    reported.pattern === own.standing?.pattern &&
    !(due && isWorse(reported, own.standing))
  )
    return next;
  next.standing = due ? reported : undefined;
  const isShown = finding && next.standing && !isDismissed(own, next.standing);
  next.shown = isShown
    ? toAssessment(finding, (reported as ReportedPattern).severity, own.name, state, maskFinding)
    : undefined;
  return next;
}
