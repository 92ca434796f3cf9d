import { isSystemic } from '../calls/error-kinds.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { Occurrence } from './episodes.ts';
import { hasWaited } from './pauses.ts';

export interface Cascade extends Occurrence {
  readonly kind: 'same_error' | 'failure_streak' | 'recurring_error';
}

export interface CascadeRules {
  readonly alike: number;
  readonly streak: number;
  readonly recurrences: number;
  readonly after_user: number;
  readonly pace_seconds: number;
  readonly ignore_tools: readonly string[];
}

type Calls = readonly ToolCall[];

/** Other calls that may lie between two failures of one cascade. */
const MAX_GAP = 3;

export function findCascade(calls: Calls, rules: CascadeRules): Cascade | undefined {
  const last = calls.at(-1) as ToolCall;
  if (!last.error_hash || rules.ignore_tools.includes(last.name)) return undefined;
  const streak = failedTurns(calls, rules);
  const alike = streak.filter((call) => call.error_hash === last.error_hash);
  const spansTools = streak.length > 2 && new Set(streak.map((call) => call.name)).size > 2;
  const isLasting = isSystemic(last.error_hash) && !last.pending;
  return (
    cascade('same_error', alike, rules.alike - Number(isLasting), calls, rules) ??
    cascade('failure_streak', streak, rules.streak - Number(spansTools), calls, rules) ??
    recurring(calls, rules) ??
    refusals(calls, rules)
  );
}

function cascade(
  kind: Cascade['kind'],
  failed: ToolCall[],
  usual: number,
  calls: Calls,
  rules: CascadeRules,
): Cascade | undefined {
  if (failed.length < 2) return undefined;
  // Failures that outlast the user's help are noticed sooner.
  const since = (failed.at(-1) as ToolCall).call_index;
  const outlastsUser = calls.some((call) => call.starts_prompt && call.call_index > since);
  const needed = outlastsUser ? Math.min(usual, rules.after_user) : usual;
  if (failed.length < needed) return undefined;
  const key = kind === 'failure_streak' ? 0 : (failed[0] as ToolCall).error_hash;
  return { kind, key, calls: failed.reverse(), grave: failed.length >= needed * 2 };
}

/** One call of each of the latest turns in which every call failed, newest first. */
function failedTurns(calls: Calls, rules: CascadeRules): ToolCall[] {
  const failed: ToolCall[] = [];
  let looks = 0;
  for (let i = calls.length - 1; i >= 0; i--) {
    const call = calls[i] as ToolCall;
    // Looking around between two attempts is not a success.
    const isLook = !call.error_hash && call.effect === 'read' && failed.at(-1)?.effect !== 'read';
    if (isLook && looks++ < MAX_GAP) continue;
    if (!call.error_hash || rules.ignore_tools.includes(call.name)) break;
    looks = 0;
    if (isProgress(call, failed.at(-1))) break;
    if (call.starts_turn) failed.push(call);
    if (i > 0 && hasWaited(calls, i - 1, i, rules.pace_seconds)) break;
  }
  return failed;
}

/** Failures that move on: fewer are reported, or the same call now gets further. */
function isProgress(earlier: ToolCall, later: ToolCall | undefined): boolean {
  if (!later || earlier.result_hash === later.result_hash) return false;
  if (later.failure_count > 0 && later.failure_count < earlier.failure_count) return true;
  const isSameJob =
    earlier.call_hash === later.call_hash || (earlier.effect === 'change' && later.effect === 'change');
  return isSameJob && earlier.error_hash !== later.error_hash;
}

/** The latest call's very error, coming back whatever is done in between. */
function recurring(calls: Calls, rules: CascadeRules): Cascade | undefined {
  const last = calls.at(-1) as ToolCall;
  const found = [last];
  let later = calls.length - 1;
  let toolWorked = false;
  let changed = false;
  let untouched = 1;
  for (let i = later - 1; i >= 0 && later - i <= MAX_GAP + 1; i--) {
    const call = calls[i] as ToolCall;
    const isSameCall = call.call_hash === last.call_hash;
    if (call.result_hash !== last.result_hash) {
      if (isSameCall) break;
      toolWorked ||= call.name === last.name && call.effect === last.effect && !call.error_hash;
      changed ||= call.effect === 'change' && !call.error_hash;
      continue;
    }
    // A batch in which some items fail and others work is getting on.
    if ((toolWorked && !isSameCall) || hasWaited(calls, i, later, rules.pace_seconds)) break;
    later = i;
    if (!call.starts_turn) continue;
    found.push(call);
    if (isSameCall && !changed && !last.pending) untouched++;
  }
  const isBareRetry = untouched >= rules.recurrences - 1;
  return cascade('recurring_error', found, rules.recurrences - Number(isBareRetry), calls, rules);
}

/** One tool refusing alike, with nothing changed, while the agent goes back and forth with its user. */
function refusals(calls: Calls, rules: CascadeRules): Cascade | undefined {
  const last = calls.at(-1) as ToolCall;
  if (last.failure_count > 0 || last.pending) return undefined;
  const found = [last];
  let later = calls.length - 1;
  for (let i = later - 1; i >= 0 && later - i <= MAX_GAP + 1; i--) {
    const call = calls[i] as ToolCall;
    if (!call.error_hash && (call.effect === 'change' || call.name === last.name)) break;
    if (call.name !== last.name || call.error_hash !== last.error_hash) continue;
    if (hasWaited(calls, i, later, rules.pace_seconds)) break;
    if (call.starts_turn) found.push(call);
    later = i;
  }
  return cascade('same_error', found, Number.POSITIVE_INFINITY, calls, rules);
}
