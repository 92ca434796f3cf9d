import type { Event, EventType } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import type { Price } from '@trimtab/pricing';
import { nextWindow } from './calls/window.ts';
import { applyReply } from './replies.ts';
import type { SessionState } from './state.ts';
import { nextUsage } from './usage.ts';

/** Events that show an ended session to have been taken up again. */
const RESUMING: ReadonlySet<EventType> = new Set([
  'session_started',
  'message',
  'llm_called',
  'tool_invoked',
]);

interface ApplyOptions {
  readonly maxAgeCalls: number;
  readonly mask: Mask;
  readonly price?: Price;
}

/** Folds in the facts of an event, before any observer sees it. */
export function applyEvent(state: SessionState, event: Event, options: ApplyOptions): SessionState {
  const { type, timestamp } = event;
  const time = timestamp === undefined ? state.time : Math.max(timestamp, state.time ?? 0);
  const call = type === 'tool_invoked' ? event : undefined;
  const call_index = state.call_index + (call ? 1 : 0);
  return {
    project: state.project,
    session_id: state.session_id,
    agent_id: state.agent_id ?? event.agent_id,
    max_age_calls: options.maxAgeCalls,
    event_count: state.event_count + 1,
    call_index,
    time,
    ended: type === 'session_ended' || (state.ended && !RESUMING.has(type)),
    feedback_withheld: state.feedback_withheld || type === 'feedback_withheld',
    usage: nextUsage(state.usage, event, time, options.price),
    window: nextWindow(state.window, event, call_index, options.mask),
    consecutive_errors: call ? (call.success ? 0 : state.consecutive_errors + 1) : state.consecutive_errors,
    observers: type === 'feedback_replied' ? applyReply(state, event) : state.observers,
    history: state.history,
  };
}
