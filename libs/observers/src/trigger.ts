import type { Trigger } from './observer.ts';
import type { ObserverState, SessionState } from './state.ts';

/** Whether the tool call just folded sets off the trigger. Each observer counts from its own last run. */
export function firesOnCall(trigger: Trigger, own: ObserverState, state: SessionState): boolean {
  const { on_every_call, every_n_calls, after_consecutive_errors, every_n_seconds } = trigger;
  if (on_every_call) return true;
  if (every_n_calls && state.call_index - own.ran_at_call >= every_n_calls) return true;
  if (after_consecutive_errors && state.consecutive_errors >= after_consecutive_errors) return true;
  if (!every_n_seconds || state.time === undefined) return false;
  return own.ran_at_time === undefined || state.time - own.ran_at_time >= every_n_seconds * 1e6;
}
