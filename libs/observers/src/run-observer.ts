import type { Assessment, Event, Json, Mask } from '@trimtab/events';
import { markOf, toAssessment } from './assessment.ts';
import { ObserverContext } from './context.ts';
import type { Observer, Trigger } from './observer.ts';
import { isDismissed, isWorse } from './replies.ts';
import type { ObserverState, SessionState } from './state.ts';
import { firesOnCall } from './trigger.ts';

export interface Runner {
  readonly observer: Observer;
  readonly trigger: Trigger;
  readonly mask: Mask;
}

export function remember({ observer, mask }: Runner, own: ObserverState, state: SessionState, event: Event) {
  if (!observer.remember) return own;
  const memory = observer.remember(new ObserverContext(event, state, own, mask)) as Json | undefined;
  return memory === own.memory ? own : changed(own, { memory });
}

/** Gives the observer's next state. It made an assessment when `shown` is a new one. */
export function consult(
  runner: Runner,
  own: ObserverState,
  state: SessionState,
  event: Event,
): ObserverState {
  const { observer, trigger, mask } = runner;
  const isCall = event.type === 'tool_invoked';
  if (state.ended || !(isCall || trigger.on_change)) return own;
  const context = new ObserverContext(event, state, own, mask);
  const due =
    (isCall && firesOnCall(trigger, own, state)) || (trigger.on_change && observer.hasChanged?.(context));
  // However slow the trigger, a pattern leaves the context with the call that ends it.
  const watching = isCall && Boolean(own.standing?.pattern);
  if (!(due || watching) || (observer.shouldRun && !observer.shouldRun(context))) return own;

  const finding = observer.observe(context);
  const counts = due && (trigger.every_n_calls || trigger.every_n_seconds);
  const next = counts ? changed(own, { ran_at_call: state.call_index, ran_at_time: state.time }) : own;
  if (finding === undefined || finding === null) return ended(next);

  const mark = markOf(finding, mask);
  const goesOn = mark.pattern !== '' && mark.pattern === own.standing?.pattern;
  if (goesOn && !(due && isWorse(mark, own.standing)))
    return changed(next, { held_at_call: state.call_index });
  if (!due) return ended(next);
  const shown: Assessment | undefined = isDismissed(own, mark)
    ? undefined
    : toAssessment(finding, mark.severity, own.name, state, mask);
  return changed(next, { standing: mark, shown, held_at_call: state.call_index });
}

function ended(own: ObserverState): ObserverState {
  return own.standing ? changed(own, { standing: undefined, shown: undefined }) : own;
}

function changed(own: ObserverState, change: Partial<ObserverState>): ObserverState {
  return { ...own, ...change };
}
