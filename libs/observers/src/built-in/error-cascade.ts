import { isSystemic } from '../calls/errors.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import type { Observer, Report } from '../observer.ts';
import { FLAG, NAMES, readSettings, SECONDS, wholeNumber } from '../setting-rules.ts';
import { type Episode, episodeObserver, type Sighting } from './episodes.ts';
import { cite, indexesOf, quoteCall, toolName } from './evidence.ts';
import { DEFAULT_PACE_SECONDS, isPaced } from './pacing.ts';

export interface ErrorCascadeSettings {
  /** Turns in a row that fail alike. Default 4; one fewer for a fault of the surroundings, such as a full disk. */
  readonly alike?: number;
  /** Turns in a row that fail in any way. Default 5. */
  readonly streak?: number;
  /** Times that one call fails the same way, whatever is changed between. Default 4. */
  readonly recurrences?: number;
  readonly pace_seconds?: number;
  /** Tools whose failures are part of the work. */
  readonly ignore_tools?: readonly string[];
  readonly suggestions?: boolean;
}

const RULES = {
  alike: wholeNumber(2, 16),
  streak: wholeNumber(2, 16),
  recurrences: wholeNumber(2, 16),
  pace_seconds: SECONDS,
  ignore_tools: NAMES,
  suggestions: FLAG,
};
const DEFAULTS: Required<ErrorCascadeSettings> = {
  alike: 4,
  streak: 5,
  recurrences: 4,
  pace_seconds: DEFAULT_PACE_SECONDS,
  ignore_tools: [],
  suggestions: true,
};
const AFTER_USER = 3;
/** Other calls that may lie between two recurrences of an error. */
const MAX_GAP = 3;

type Settings = typeof DEFAULTS;

interface Cascade extends Sighting {
  readonly kind: 'same_error' | 'failure_streak' | 'recurring_error';
}

export function errorCascade(given: ErrorCascadeSettings = {}): Observer<Episode> {
  const settings = readSettings('error-cascade', given, RULES, DEFAULTS);
  return episodeObserver(
    'ErrorCascade',
    (calls) => findCascade(calls, settings),
    (cascade, context) => report(cascade, context, settings.suggestions),
  );
}

function findCascade(calls: readonly ToolCall[], settings: Settings): Cascade | undefined {
  const last = calls.at(-1) as ToolCall;
  if (!last.error_hash || settings.ignore_tools.includes(last.name)) return undefined;
  const streak = failedTurns(calls, settings);
  const alike = streak.filter((call) => call.error_hash === last.error_hash);
  const isLasting = isSystemic(last.error_hash) && !last.pending;
  return (
    cascade('same_error', alike, settings.alike - Number(isLasting), calls) ??
    cascade('failure_streak', streak, settings.streak, calls) ??
    cascade('recurring_error', recurrences(calls, settings), settings.recurrences, calls)
  );
}

function cascade(
  kind: Cascade['kind'],
  failed: ToolCall[],
  usual: number,
  calls: readonly ToolCall[],
): Cascade | undefined {
  if (failed.length < 2) return undefined;
  // Failures that outlast the user's help are noticed sooner.
  const since = (failed.at(-1) as ToolCall).call_index;
  const outlastsUser = calls.some((call) => call.starts_prompt && call.call_index > since);
  const needed = outlastsUser ? Math.min(usual, AFTER_USER) : usual;
  if (failed.length < needed) return undefined;
  const key = kind === 'failure_streak' ? 0 : (failed[0] as ToolCall).error_hash;
  return { kind, key, calls: failed.reverse(), grave: failed.length >= needed * 2 };
}

/** One call of each of the latest turns in which every call failed, newest first. */
function failedTurns(calls: readonly ToolCall[], settings: Settings): ToolCall[] {
  const failed: ToolCall[] = [];
  for (let i = calls.length - 1; i >= 0; i--) {
    const call = calls[i] as ToolCall;
    if (!call.error_hash || settings.ignore_tools.includes(call.name)) break;
    if (isProgress(call, failed.at(-1))) break;
    if (call.starts_turn) failed.push(call);
    if (i > 0 && isPaced(calls, i - 1, i, settings.pace_seconds)) break;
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

/** The turns that gave the latest call's very error, newest first. */
function recurrences(calls: readonly ToolCall[], settings: Settings): ToolCall[] {
  const last = calls.at(-1) as ToolCall;
  const found = [last];
  let later = calls.length - 1;
  for (let i = later - 1; i >= 0 && later - i <= MAX_GAP + 1; i--) {
    const call = calls[i] as ToolCall;
    if (call.result_hash !== last.result_hash) {
      // The same tool working, or the same call failing another way, is progress.
      const worked = call.name === last.name && call.effect === last.effect && !call.error_hash;
      if (worked || call.call_hash === last.call_hash) break;
      continue;
    }
    if (isPaced(calls, i, later, settings.pace_seconds)) break;
    if (call.starts_turn) found.push(call);
    later = i;
  }
  return found;
}

function report({ kind, calls }: Cascade, context: ObserverContext, suggests: boolean): Report {
  const last = calls.at(-1) as ToolCall;
  const call_indexes = indexesOf(calls);
  const tools = [...new Set(calls.map(toolName))].slice(-4).join(', ');
  const summary = {
    same_error: `${calls.length} recent attempts failed with the same kind of error.`,
    failure_streak: `The last ${calls.length} attempts all failed.`,
    recurring_error: `The same error has come back ${calls.length} times.`,
  }[kind];
  const description = `Calls ${cite(call_indexes)} (${tools}) failed${kind === 'failure_streak' ? '' : ' alike'}.`;
  // Stall runs first, and the prompt need not quote one call twice.
  const isQuoted = context.assessments.some(
    ({ observer_name, call_index }) => observer_name === 'Stall' && call_index === last.call_index,
  );
  return {
    summary,
    observations: [
      { category: kind, description, evidence: isQuoted ? undefined : quoteCall(context), call_indexes },
    ],
    suggestions: suggests ? [suggestion(kind, last)] : [],
  };
}

function suggestion(kind: Cascade['kind'], last: ToolCall): string {
  if (last.pending) return 'This kind of error often passes; a longer wait between attempts may get through.';
  if (isSystemic(last.error_hash)) return 'The cause seems to lie in the environment, not in the arguments.';
  if (kind === 'recurring_error')
    return 'What was tried in between has not affected it; the cause may lie elsewhere.';
  return 'An assumption that these calls share may be wrong; checking it directly may help.';
}
