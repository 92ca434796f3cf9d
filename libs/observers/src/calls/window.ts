import type { Event, Micros, ToolInvoked } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { excerpt } from '../wording.ts';
import { type CallFacts, readCall } from './read-call.ts';
import { MIN_LINES, type SeenLines, wereSeen, withLines } from './seen-lines.ts';
import { type ToolCall, WINDOW_CALLS } from './tool-call.ts';

/** The recent tool calls, and what it takes to place the next one among them. */
export interface CallWindow {
  /** Oldest first. */
  readonly calls: readonly ToolCall[];
  readonly seen_lines: SeenLines;
  /** Of the latest call. */
  readonly iteration: number | undefined;
  readonly time: Micros | undefined;
  /** Since the latest call. */
  readonly model_ms: number;
  readonly prompted: boolean;
}

export const EMPTY_WINDOW: CallWindow = {
  calls: [],
  seen_lines: [],
  iteration: undefined,
  time: undefined,
  model_ms: 0,
  prompted: false,
};

const MAX_NAME_LENGTH = 64;
const MAX_PAUSE_MS = 86_400_000;
/** A wait that the agent asked for counts as a real pause from this length. */
const MIN_SLEEP_SECONDS = 5;

export function nextWindow(window: CallWindow, event: Event, callIndex: number, mask: Mask): CallWindow {
  if (event.type === 'tool_invoked') return withCall(window, event, callIndex, mask);
  if (event.type === 'llm_called' && event.duration_ms)
    return { ...window, model_ms: window.model_ms + event.duration_ms };
  // A new request, or a lost memory, is a fair reason to read things again.
  const startsAfresh =
    event.type === 'memory_compacted' || (event.type === 'message' && event.role === 'user');
  return startsAfresh ? { ...window, seen_lines: EMPTY_WINDOW.seen_lines, prompted: true } : window;
}

function withCall(window: CallWindow, event: ToolInvoked, callIndex: number, mask: Mask): CallWindow {
  const { name, success } = event;
  const read = readCall(event, callIndex, window.calls);
  const { call_hash, result_hash } = read;
  const reread = isReread(window, read);
  const calls = window.calls.slice(1 - WINDOW_CALLS);
  calls.push({
    call_index: callIndex,
    name: name.length > MAX_NAME_LENGTH ? excerpt(mask(name), MAX_NAME_LENGTH) : name,
    success,
    effect: read.effect,
    call_hash,
    result_hash,
    target_hash: read.target_hash,
    error_hash: read.error_hash,
    failure_count: read.failure_count,
    pause_ms: pauseBefore(window, event, read),
    starts_turn: window.prompted || event.iteration === undefined || event.iteration !== window.iteration,
    starts_prompt: window.prompted,
    pending: read.pending,
    sleeps: read.sleepSeconds >= MIN_SLEEP_SECONDS,
    brief: read.brief,
    reread,
    repeated: window.calls.some((old) => old.result_hash === result_hash && old.call_hash === call_hash),
  });
  return {
    calls,
    seen_lines: reread ? window.seen_lines : nextSeenLines(window.seen_lines, read),
    iteration: event.iteration,
    time: event.timestamp,
    model_ms: 0,
    prompted: false,
  };
}

function isReread({ calls, seen_lines }: CallWindow, read: CallFacts): boolean {
  const { call_hash, result_hash, target_hash, scan } = read;
  if (!read.isReading || read.pending) return false;
  const isFamiliar =
    scan.lineCount >= MIN_LINES
      ? wereSeen(seen_lines, scan, target_hash, read.isTable)
      : !read.brief &&
        calls.some((old) => old.result_hash === result_hash && old.target_hash === target_hash);
  // The same call with another result, as from a growing log, brought news however little.
  return isFamiliar && !calls.some((old) => old.call_hash === call_hash && old.result_hash !== result_hash);
}

function nextSeenLines(seen: SeenLines, read: CallFacts): SeenLines {
  // After a change, reading again is checking it.
  if (read.effect === 'change' && !read.error_hash) return EMPTY_WINDOW.seen_lines;
  return read.isReading && read.scan.lineCount >= MIN_LINES
    ? withLines(seen, read.scan, read.target_hash)
    : seen;
}

/** Time that the model or a busy tool took is no pause. Equal times, as in one batch at intake, give none. */
function pauseBefore(window: CallWindow, event: ToolInvoked, { sleepSeconds, pending }: CallFacts): number {
  const { timestamp, duration_ms = 0 } = event;
  const elapsed = timestamp === undefined || window.time === undefined ? 0 : (timestamp - window.time) / 1000;
  const idle = elapsed > 0 ? Math.max(1, elapsed - window.model_ms - duration_ms) : 0;
  const pause = Math.max(idle + (pending ? duration_ms : 0), sleepSeconds * 1000);
  return Math.round(Math.min(pause, MAX_PAUSE_MS));
}
