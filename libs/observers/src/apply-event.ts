import { type Event, type Micros, REMARK_TYPES, RESUMING_TYPES, withLabels } from '@trimtab/events';
import { type Mask, maskJson } from '@trimtab/mask';
import type { Price } from '@trimtab/pricing';
import { nextActivity } from './activity.ts';
import { nextDurations } from './calls/durations.ts';
import { nextStaleRun } from './calls/stale-run.ts';
import { nextWindow } from './calls/window.ts';
import { nextDialogue } from './dialogue/dialogue.ts';
import { applyReply } from './replies.ts';
import type { SessionState } from './state.ts';
import { nextUsage } from './usage.ts';

const TASK_BYTES = 160;
/** Enough for the mask to see the whole of a secret that begins in the part which is kept. */
const MASKED_TASK_LENGTH = 1000;

interface ApplyOptions {
  readonly maxAgeCalls: number;
  readonly mask: Mask;
  readonly price?: Price;
}

function taskAfter({ task }: SessionState, event: Event, mask: Mask): string | undefined {
  const isFirstPrompt = event.type === 'message' && event.role === 'user' && !task;
  const text = event.type === 'session_started' ? event.task : isFirstPrompt ? event.content : undefined;
  if (!text) return task;
  const bytes = Buffer.from(mask(text.slice(0, MASKED_TASK_LENGTH)));
  return bytes.toString('utf8', 0, TASK_BYTES).replace(/\ufffd$/, '');
}

/** Of the remarks, only a silence shows that the run's time has gone on. */
function timeAfter(state: SessionState, event: Event, isRemark: boolean): Micros | undefined {
  const { timestamp } = event;
  const isSilence = event.type === 'silence_noticed' && event.heard_at_event === state.heard_at_event;
  return timestamp === undefined || (isRemark && !isSilence)
    ? state.time
    : Math.max(timestamp, state.time ?? 0);
}

/** Folds in the facts of an event, before any observer sees it. */
export function applyEvent(state: SessionState, event: Event, options: ApplyOptions): SessionState {
  const { type } = event;
  const isRemark = REMARK_TYPES.has(type);
  const time = timeAfter(state, event, isRemark);
  const labels = type === 'session_started' || type === 'labels_updated' ? event.labels : undefined;
  const call = type === 'tool_invoked' ? event : undefined;
  const call_index = state.call_index + (call ? 1 : 0);
  const window = nextWindow(state.window, event, call_index, options.mask);
  const ownCall = call && window.calls.at(-1);
  const dialogue = nextDialogue(state.dialogue, event, call_index, state.time);
  return {
    project: state.project,
    session_id: state.session_id,
    agent_id: state.agent_id ?? event.agent_id,
    labels: labels ? withLabels(state.labels, maskJson(labels, options.mask)) : state.labels,
    task: taskAfter(state, event, options.mask),
    max_age_calls: options.maxAgeCalls,
    event_count: state.event_count + 1,
    heard_at_event: isRemark ? state.heard_at_event : state.event_count + 1,
    activity: nextActivity(state.activity, event, options.mask),
    call_index,
    time,
    ended: type === 'session_ended' || (state.ended && !RESUMING_TYPES.has(type)),
    feedback_withheld: state.feedback_withheld || type === 'feedback_withheld',
    usage: nextUsage(state.usage, event, time, options.price),
    window,
    stale_run: nextStaleRun(state.stale_run, event, ownCall, dialogue),
    durations: nextDurations(state.durations, event, ownCall),
    dialogue,
    consecutive_errors: call ? (call.success ? 0 : state.consecutive_errors + 1) : state.consecutive_errors,
    observers: type === 'feedback_replied' ? applyReply(state, event) : state.observers,
    history: state.history,
  };
}
