import { cutText, formatTime } from '@trimtab/events';
import type { RunEvent } from '@trimtab/memory';

// Types, not interfaces, so that they count as JSON.
type ToolCall = { id: string; type: 'function'; function: { name: string; arguments: string } };

type StepMessage = {
  message_id: string;
  role: string;
  timestamp: string | null;
  content: { type: 'text'; text: string }[];
  tool_calls?: ToolCall[];
  tool_call_id?: string;
  name?: string;
  is_error?: boolean;
};

/** One call of the model, with what it was told before and what its tool calls gave. */
export type Step = {
  step_id: string;
  model: string | null;
  input_tokens: number;
  output_tokens: number;
  stop_reason: string | null;
  messages: StepMessage[];
};

const ROLE_OF_KIND: Readonly<Record<string, string>> = {
  prompt: 'user',
  reply: 'assistant',
  tool_result: 'tool',
};

/** The role in which an event speaks, if it does. The sink gives no kind to a text that repeats the one before. */
function roleOf({ type, role, turn_kind, text }: RunEvent): string | undefined {
  if (ROLE_OF_KIND[turn_kind]) return ROLE_OF_KIND[turn_kind];
  return type === 'message' && text && !Object.values(ROLE_OF_KIND).includes(role) ? role : undefined;
}

interface OpenStep {
  readonly step: Step;
  iteration: number | null;
  called: boolean;
  answered: boolean;
  hasResults: boolean;
  /** The assistant's latest message, which its tool calls go into. */
  caller?: StepMessage;
}

function beginsStep(open: OpenStep, event: RunEvent, role: string | undefined, isCall: boolean): boolean {
  const hasActed = open.called || open.answered || open.hasResults;
  if (role === 'tool') return false;
  if (role && role !== 'assistant') return hasActed;
  if (isCall && open.called) return true;
  if (event.iteration !== null && open.iteration !== null) return event.iteration !== open.iteration;
  return open.hasResults;
}

/** Groups a run's events by model call. Each text is cut to `maxLength`. */
export function stepsOf(events: readonly RunEvent[], maxLength: number): Step[] {
  const steps: Step[] = [];
  let open: OpenStep | undefined;
  for (const event of events) {
    const role = roleOf(event);
    const isCall = event.type === 'llm_called' && !event.sub_call;
    if (!role && !isCall && event.type !== 'tool_invoked') continue;
    if (!open || beginsStep(open, event, role, isCall)) {
      const step = {
        step_id: `step-${event.event_index}`,
        model: null,
        input_tokens: 0,
        output_tokens: 0,
        stop_reason: null,
        messages: [],
      };
      open = { step, iteration: null, called: false, answered: false, hasResults: false };
      steps.push(step);
    }
    const { step } = open;
    const say = (speaker: string, text: string, more: Partial<StepMessage> = {}) => {
      const message: StepMessage = {
        message_id: event.event_id,
        role: speaker,
        timestamp: event.timestamp === null ? null : formatTime(event.timestamp),
        content: text ? [{ type: 'text', text: cutText(text, maxLength) }] : [],
        ...more,
      };
      step.messages.push(message);
      return message;
    };

    if (role === 'assistant') open.caller = say(role, event.text);
    else if (role) say(role, event.text);
    if (isCall) {
      step.model = event.name || null;
      step.input_tokens = event.prompt_tokens;
      step.output_tokens = event.completion_tokens;
      step.stop_reason = event.stop_reason || step.stop_reason;
    }
    if (event.type === 'tool_invoked') {
      const id = event.request_id || `call-${event.event_index}`;
      open.caller ??= say('assistant', '', { message_id: `${event.event_id}:call` });
      const call = { name: event.name, arguments: cutText(event.params || '{}', maxLength) };
      open.caller.tool_calls ??= [];
      open.caller.tool_calls.push({ id, type: 'function', function: call });
      say('tool', event.text, { tool_call_id: id, name: event.name, is_error: !event.success });
      step.stop_reason ??= 'tool_calls';
    }
    open.called ||= isCall;
    open.answered ||= role === 'assistant';
    open.hasResults ||= role === 'tool' || event.type === 'tool_invoked';
    if (open.called || open.answered || open.hasResults) open.iteration ??= event.iteration;
  }
  return steps;
}
