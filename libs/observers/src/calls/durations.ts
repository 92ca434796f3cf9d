import type { Event, Micros, ToolInvoked } from '@trimtab/events';
import { commandOf } from './arguments.ts';
import { hashText, mix } from './hash.ts';
import type { ToolCall } from './tool-call.ts';

/** How long the latest kinds of call have taken. */
export interface Durations {
  /** The longest of each kind, with the most recent kind last. */
  readonly longest: readonly (readonly [kind: number, seconds: number])[];
  /** When the model issued the call that is under way. */
  readonly issued_at?: Micros;
  /** The latest call took far longer than its like. */
  readonly overrun?: { readonly seconds: number; readonly usual_seconds: number };
}

export const NO_DURATIONS: Durations = { longest: [] };

const MAX_KINDS = 8;
const OVERRUN_FACTOR = 60;
/** The program and what it is told to do, as in `npm run lint`. */
const PROGRAM =
  /^\s{0,8}(?:cd \S{1,200} ?(?:&&|;) ?)?(\S{1,80}(?: (?:run|exec|-m))?(?: (?!https?:)[\w./]\S{0,80})?)/;

function kindOf({ name, params }: ToolInvoked): number {
  return mix(hashText(name), hashText(PROGRAM.exec(commandOf(params) ?? '')?.[1] ?? ''));
}

function secondsOf({ issued_at }: Durations, event: ToolInvoked, call: ToolCall): number | undefined {
  if (call.effect === 'wait' || call.sleeps) return undefined;
  if (event.duration_ms !== undefined) return event.duration_ms / 1000;
  // An edit that is slow to return has been waiting for its user's approval.
  if (issued_at === undefined || event.timestamp === undefined || call.effect === 'change') return undefined;
  return Math.max(0, event.timestamp - issued_at) / 1e6;
}

function withCall(before: Durations, event: ToolInvoked, call: ToolCall): Durations {
  const took = secondsOf(before, event, call);
  const { longest } = before;
  if (took === undefined) return before.issued_at || before.overrun ? { longest } : before;
  const kind = kindOf(event);
  const seconds = Math.max(1, Math.round(took));
  const usual_seconds = longest.find(([known]) => known === kind)?.[1] ?? seconds;
  const others = longest.filter(([known]) => known !== kind).slice(1 - MAX_KINDS);
  others.push([kind, Math.max(seconds, usual_seconds)]);
  const isOverrun = seconds >= usual_seconds * OVERRUN_FACTOR;
  return isOverrun ? { longest: others, overrun: { seconds, usual_seconds } } : { longest: others };
}

/** `call` is the event's own, if it is one. */
export function nextDurations(before: Durations, event: Event, call: ToolCall | undefined): Durations {
  const { type, timestamp } = event;
  if (type === 'tool_invoked') return withCall(before, event, call as ToolCall);
  if (type === 'tool_requested' || (type === 'llm_called' && !event.sub_call))
    return timestamp === undefined ? before : { longest: before.longest, issued_at: timestamp };
  const waitsForOthers =
    type === 'input_requested' ||
    type === 'turn_ended' ||
    type === 'session_ended' ||
    type === 'child_spawned' ||
    (type === 'message' && event.role === 'user');
  return waitsForOthers && before.issued_at !== undefined ? { longest: before.longest } : before;
}
