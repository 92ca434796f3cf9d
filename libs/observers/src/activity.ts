import type { Event, LlmCalled, ToolInvoked, ToolRequested } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { type CallText, describeCall } from './lessons/call-text.ts';

/**
 * `work` and `tool` are the middle of a turn, the second with a tool call to come. `user` is a wait for the user.
 * `reply` is after words that may have ended the turn.
 */
type Doing = 'work' | 'tool' | 'reply' | 'user';

interface RunningCall extends CallText {
  readonly call_id?: string;
}

/** What the agent was last known to be doing. */
export interface Activity {
  readonly doing: Doing;
  /** The calls that have begun and not returned, as far as the agent reports their start. */
  readonly running: readonly RunningCall[];
  readonly open_children: number;
}

export const IDLE: Activity = { doing: 'user', running: [], open_children: 0 };

const MAX_RUNNING = 4;
const MAX_CALL_LENGTH = 160;
export const WANTS_MORE = /tool|function|pause/i;
export const ENDS_TURN = /^(?:end_turn|stop|stop_sequence|completed)$/i;

function afterModelCall({ stop_reason, response }: LlmCalled): Doing {
  if (stop_reason === undefined) return response ? 'reply' : 'work';
  if (WANTS_MORE.test(stop_reason)) return 'tool';
  return ENDS_TURN.test(stop_reason) ? 'user' : 'reply';
}

function doingAfter(before: Doing, event: Event): Doing {
  switch (event.type) {
    case 'tool_invoked':
    case 'llm_requested':
    case 'iteration_started':
    case 'child_returned':
      return 'work';
    case 'llm_called':
      return event.sub_call ? before : afterModelCall(event);
    case 'message':
      if (event.role === 'user') return 'work';
      return event.role === 'assistant' && before === 'work' ? 'reply' : before;
    case 'session_started':
      return event.task ? 'work' : before;
    case 'tool_requested':
      return 'tool';
    case 'input_requested':
    case 'answer_given':
      return 'user';
    default:
      return before;
  }
}

function withCall(running: readonly RunningCall[], event: ToolRequested, mask: Mask): RunningCall[] {
  const { tool, text } = describeCall({ ...event, output: '', success: true }, mask);
  const call = { tool, text: text.slice(0, MAX_CALL_LENGTH).toWellFormed() };
  return [...running, event.call_id ? { ...call, call_id: event.call_id } : call].slice(-MAX_RUNNING);
}

function withoutCall(
  running: readonly RunningCall[],
  { call_id, name }: ToolInvoked,
): readonly RunningCall[] {
  const at = running.findIndex((call) =>
    call.call_id && call_id ? call.call_id === call_id : name.startsWith(call.tool),
  );
  return at < 0 ? running : running.toSpliced(at, 1);
}

export function nextActivity(before: Activity, event: Event, mask: Mask): Activity {
  const { type } = event;
  if (type === 'turn_ended' || type === 'session_ended') return IDLE;
  const doing = doingAfter(before.doing, event);
  let { running, open_children } = before;
  if (type === 'tool_requested') running = withCall(running, event, mask);
  else if (type === 'child_spawned') open_children++;
  else if (type === 'child_returned') open_children = Math.max(0, open_children - 1);
  else if (running.length > 0 && type === 'tool_invoked') running = withoutCall(running, event);
  // The model is asked again only once its calls are over.
  else if (running.length > 0 && type === 'llm_called' && !event.sub_call) running = IDLE.running;
  const isSame =
    doing === before.doing && running === before.running && open_children === before.open_children;
  return isSame ? before : { doing, running, open_children };
}
