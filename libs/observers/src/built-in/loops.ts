import { isSameStep, type ToolCall } from '../calls/tool-call.ts';
import type { Occurrence } from './episodes.ts';
import { hasWaited } from './pauses.ts';

export interface Loop extends Occurrence {
  readonly kind:
    | 'repeat'
    | 'polling'
    | 'cycle'
    | 'thrashing'
    | 'rereading'
    | 'same_result'
    | 'restarting'
    | 'waiting';
  /** For a loop that may reach back beyond the window, how often it has come round. */
  readonly rounds?: number;
  /** For a cycle, the calls in one round. */
  readonly period?: number;
}

export interface LoopRules {
  readonly repeats: number;
  readonly rereads: number;
  readonly pace_seconds: number;
}

type Calls = readonly ToolCall[];

/** Other work between two repeats, beyond which coming back is looking something up again. */
const MAX_DETOUR = 2;

export function findLoop(calls: Calls, rules: LoopRules): Loop | undefined {
  if (!calls.at(-1)?.repeated) return findRereading(calls, rules);
  return (
    findThrashing(calls) ??
    findRepeats(calls, rules) ??
    findRetracing(calls, rules) ??
    findRereading(calls, rules)
  );
}

/** The latest call, again and again with the same result, with nothing between that made asking again fair. */
function findRepeats(calls: Calls, rules: LoopRules): Loop | undefined {
  const last = calls.at(-1) as ToolCall;
  const repeats = [last];
  let later = calls.length - 1;
  let detours = 0;
  for (let i = later - 1; i >= 0; i--) {
    const call = calls[i] as ToolCall;
    if (call.call_hash !== last.call_hash) continue;
    if (call.result_hash !== last.result_hash) break;
    if (!inOneTurn(calls, i, later)) {
      const detour = detourBetween(calls, i, later, rules);
      if (detour > MAX_DETOUR) break;
      detours += Number(detour > 0);
      repeats.push(call);
    }
    later = i;
  }
  repeats.reverse();
  const needed = repeatsNeeded(repeats, detours, rules);
  if (repeats.length < needed) return undefined;
  const grave = repeats.length >= needed * 2;
  const period = last.call_index - (repeats.at(-2) as ToolCall).call_index;
  const rounds = period > 1 ? cycleEnding(calls, period) : [];
  if (rounds.length > period * 2)
    return { kind: 'cycle', key: lowestHash(rounds), calls: rounds, grave, period };
  return {
    kind: last.pending && !last.error_hash ? 'polling' : 'repeat',
    key: last.call_hash,
    calls: repeats,
    grave,
  };
}

function repeatsNeeded(repeats: Calls, detours: number, rules: LoopRules): number {
  const last = repeats.at(-1) as ToolCall;
  // Pressing a key moves something even when the answer is always "ok".
  if (last.effect === 'advance' && last.brief && !last.error_hash) return rules.repeats * 4;
  // Between other work, a glance at a status gets one more turn.
  if (!last.pending) return rules.repeats + Number(detours > 1 && last.brief && !last.error_hash);
  // Without times, a poll may well have been paced.
  const isTimed = repeats.slice(1).some((call) => call.pause_ms > 0);
  return (rules.repeats + 1) * (isTimed || last.error_hash ? 1 : 2);
}

function inOneTurn(calls: Calls, from: number, to: number): boolean {
  for (let i = from + 1; i <= to; i++) if ((calls[i] as ToolCall).starts_turn) return false;
  return true;
}

/** How many one-off calls lie between two equal ones; infinite when something there made the second fair. */
function detourBetween(calls: Calls, from: number, to: number, rules: LoopRules): number {
  const again = calls[to] as ToolCall;
  if (hasWaited(calls, from, to, rules.pace_seconds)) return Number.POSITIVE_INFINITY;
  let detour = 0;
  for (let i = from + 1; i <= to; i++) {
    const call = calls[i] as ToolCall;
    // A user's word makes a new question of an old one, but does not mend a failing call.
    if (call.starts_prompt && !again.error_hash) return Number.POSITIVE_INFINITY;
    if (i === to || !isOneOff(calls, call)) continue;
    if (makesRepeatFair(calls, call, again)) return Number.POSITIVE_INFINITY;
    detour++;
  }
  return detour;
}

function makesRepeatFair(calls: Calls, between: ToolCall, again: ToolCall): boolean {
  // Some other check gives a new answer, so things are moving.
  if (calls.some((other) => other.call_hash === between.call_hash && other.call_index < between.call_index))
    return true;
  if (between.error_hash) return between.effect !== 'read' && !again.error_hash && again.effect !== 'read';
  // It may have changed what `again` looks at. A long read that comes back the same shows that it did not.
  if (between.effect !== 'read') return between.effect === 'change' || again.effect !== 'read' || again.brief;
  // `again` may be what turns the page.
  return !again.error_hash && again.effect !== 'read' && (again.brief || again.effect === 'advance');
}

/** The longest run of calls at the end in which each equals the one `period` before it, with its first round. */
function cycleEnding(calls: Calls, period: number): Calls {
  let start = calls.length;
  while (start > period && isSameStep(calls[start - 1] as ToolCall, calls[start - 1 - period] as ToolCall))
    start--;
  return calls.slice(start - period);
}

export const lowestHash = (calls: Calls) => Math.min(...calls.map((call) => call.call_hash));

/** Many turns in a row that each repeat an earlier call, in any order. It finds cycles too long to show three times. */
function findRetracing(calls: Calls, rules: LoopRules): Loop | undefined {
  const start =
    calls.findLastIndex((call) => !call.repeated || call.pending || call.effect === 'advance') + 1;
  const retraced = calls.slice(start);
  const turns = retraced.filter((call) => call.starts_turn).length;
  if (turns < rules.repeats * 3) return undefined;
  // A pause, a word from the user or a fresh change since the first round makes a second one fair.
  const from = Math.max(
    0,
    calls.findLastIndex((call, i) => i < start && isSameStep(call, retraced[0] as ToolCall)),
  );
  const isFair = (call: ToolCall) =>
    call.starts_prompt || (call.effect === 'change' && isOneOff(calls, call));
  if (hasWaited(calls, from, calls.length - 1, rules.pace_seconds) || calls.slice(from + 1).some(isFair))
    return undefined;
  return { kind: 'cycle', key: lowestHash(retraced), calls: retraced, grave: turns >= rules.repeats * 6 };
}

const isOneOff = (calls: Calls, call: ToolCall) =>
  !call.repeated && !calls.some((other) => other !== call && isSameStep(other, call));

/** Two changes to one thing, each made again after the other, whatever the checks between them say. */
function findThrashing(calls: Calls): Loop | undefined {
  const last = calls.at(-1) as ToolCall;
  if (last.effect !== 'change' || last.error_hash) return undefined;
  const edits: ToolCall[] = [];
  for (let i = calls.length - 1; i >= 0; i--) {
    const call = calls[i] as ToolCall;
    if (call.effect === 'change' && !call.error_hash) {
      // Switching something on and off around each new change is a routine.
      const alternates =
        edits.length < 2
          ? call.target_hash === last.target_hash && call.call_hash !== edits[0]?.call_hash
          : call.call_hash === edits.at(-2)?.call_hash;
      if (!alternates) break;
      edits.push(call);
    }
    // Going back to try a new check on the old version is an experiment.
    const isNewCheck =
      call.effect === 'unknown' &&
      !calls.some((other) => other !== call && other.call_hash === call.call_hash);
    if (call.starts_prompt || isNewCheck) break;
  }
  if (edits.length < 4) return undefined;
  return { kind: 'thrashing', key: lowestHash(edits), calls: edits.reverse(), grave: edits.length >= 8 };
}

/** Reads of lines already read, by whatever offsets, with little else between them. */
function findRereading(calls: Calls, rules: LoopRules): Loop | undefined {
  const last = calls.at(-1) as ToolCall;
  if (!last.reread) return undefined;
  const rereads: ToolCall[] = [];
  let others = 0;
  for (let i = calls.length - 1; i > 0 && others <= MAX_DETOUR; i--) {
    const call = calls[i] as ToolCall;
    if (!call.reread && call.effect !== 'read') break;
    if (!call.reread) others++;
    else if (call.starts_turn) rereads.push(call);
    if (call.starts_prompt || hasWaited(calls, i - 1, i, rules.pace_seconds)) break;
  }
  // Reworded searches that find the very same thing are as plain as a repeat.
  const isOneResult = rereads.every(
    (call) => call.result_hash === last.result_hash && call.target_hash === last.target_hash,
  );
  const needed = Math.max(2, rules.rereads - Number(isOneResult));
  if (rereads.length < needed) return undefined;
  return {
    kind: 'rereading',
    key: last.target_hash,
    calls: rereads.reverse(),
    grave: rereads.length >= needed * 2,
  };
}
