import type { Event, Mask, Micros, ToolInvoked } from '@trimtab/events';
import { excerpt } from '../wording.ts';
import { parsedParams, readArguments } from './arguments.ts';
import { withoutEcho } from './echo.ts';
import { errorKind, errorLine, passesWithTime } from './error-kinds.ts';
import { failureCount, readsAsError } from './errors.ts';
import { hashText, mix } from './hash.ts';
import { type Intent, isSearch, readIntent } from './intent.ts';
import { scanResult } from './scan-result.ts';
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
const BRIEF_LENGTH = 160;
const STATUS_LENGTH = 400;
/** A wait that the agent asked for counts as proper pacing from this length. */
const MIN_SLEEP_SECONDS = 5;
const NOT_YET =
  /\b(?:running|pending|queued|waiting|starting|processing|provisioning|in.progress|not (?:yet|ready)|no new output)/i;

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
  const params = parsedParams(event.params);
  const args = readArguments(name, params);
  const intent = readIntent(name, params, args);
  const { effect } = intent;
  const output = withoutEcho(event.output);
  const scan = scanResult(output);
  const nameHash = hashText(name);
  const brief = output.length <= BRIEF_LENGTH;
  // A search that finds nothing exits with 1 and says nothing.
  const failed = success
    ? readsAsError(output, effect)
    : effect !== 'read' || args.command === undefined || output !== '';
  // "ok" from a call whose arguments were not recorded says nothing of whether it is a repeat.
  const isOpaque =
    args.isEmpty && !failed && (effect === 'change' || (params === undefined && output.length < 16));
  const call_hash = mix(nameHash, isOpaque ? callIndex : args.hash);
  const result_hash = mix(scan.hash, Number(success));
  const [path] = intent.paths;
  // All searches of one tool look at the same thing, however they are worded.
  const subject = isSearch(name) ? 0 : args.subjectHash;
  const target_hash = path === undefined ? mix(nameHash, subject) : mix(hashText(path), 0);
  const sameResult = window.calls.findLast((old) => old.result_hash === result_hash);
  const error_hash = failed ? sameResult?.error_hash || errorKind(errorLine(output), params) : 0;
  const pending = failed
    ? passesWithTime(error_hash)
    : effect === 'wait' || (effect !== 'change' && output.length <= STATUS_LENGTH && NOT_YET.test(output));

  const isReading = !failed && (effect === 'read' || (effect === 'unknown' && path !== undefined));
  const hasLines = isReading && scan.lineCount >= MIN_LINES;
  const isFamiliar = hasLines
    ? wereSeen(window.seen_lines, scan, target_hash)
    : isReading &&
      !brief &&
      window.calls.some((old) => old.result_hash === result_hash && old.target_hash === target_hash);
  // The same call with another result, as from a growing log, brought news however little.
  const reread =
    isFamiliar &&
    !pending &&
    !window.calls.some((old) => old.call_hash === call_hash && old.result_hash !== result_hash);

  let { seen_lines } = window;
  // After a change, reading again is checking it.
  if (effect === 'change' && !failed) seen_lines = EMPTY_WINDOW.seen_lines;
  else if (hasLines && !reread) seen_lines = withLines(seen_lines, scan, target_hash);

  const calls = window.calls.slice(1 - WINDOW_CALLS);
  calls.push({
    call_index: callIndex,
    name: name.length > MAX_NAME_LENGTH ? excerpt(mask(name), MAX_NAME_LENGTH) : name,
    success,
    effect,
    call_hash,
    result_hash,
    target_hash,
    error_hash,
    failure_count: failed ? (sameResult?.error_hash ? sameResult.failure_count : failureCount(output)) : 0,
    pause_ms: pauseBefore(window, event, intent, pending),
    starts_turn: window.prompted || event.iteration === undefined || event.iteration !== window.iteration,
    starts_prompt: window.prompted,
    pending,
    sleeps: intent.sleepSeconds >= MIN_SLEEP_SECONDS,
    brief,
    reread,
    repeated:
      sameResult !== undefined &&
      window.calls.some((old) => old.call_hash === call_hash && old.result_hash === result_hash),
  });
  return {
    calls,
    seen_lines,
    iteration: event.iteration,
    time: event.timestamp,
    model_ms: 0,
    prompted: false,
  };
}

/** Time that the model or a busy tool took is no pause. Equal times, as in one batch at intake, give none. */
function pauseBefore(
  window: CallWindow,
  event: ToolInvoked,
  { sleepSeconds }: Intent,
  pending: boolean,
): number {
  const { timestamp, duration_ms = 0 } = event;
  const elapsed = timestamp === undefined || window.time === undefined ? 0 : (timestamp - window.time) / 1000;
  const idle = elapsed > 0 ? Math.max(1, elapsed - window.model_ms - duration_ms) : 0;
  const pause = Math.max(idle + (pending ? duration_ms : 0), sleepSeconds * 1000);
  return Math.round(Math.min(pause, MAX_PAUSE_MS));
}
