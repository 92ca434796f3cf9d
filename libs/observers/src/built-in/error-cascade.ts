import { isSystemic } from '../calls/error-kinds.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import type { Observer, Report } from '../observer.ts';
import { FLAG, NAMES, readSettings, SECONDS, wholeNumber } from '../setting-rules.ts';
import { type Cascade, findCascade } from './cascades.ts';
import { type Episode, episodeObserver } from './episodes.ts';
import { cite, indexesOf, quoteCall, toolName } from './evidence.ts';
import { DEFAULT_PAUSE_SECONDS } from './pauses.ts';

export interface ErrorCascadeSettings {
  /** Turns in a row that fail alike. Default 4; one fewer for a fault of the surroundings, such as a full disk. */
  readonly alike?: number;
  /** Turns in a row that fail in any way. Default 5; one fewer when three or more tools fail. */
  readonly streak?: number;
  /** Times that one call fails the same way, whatever is changed between. Default 4. */
  readonly recurrences?: number;
  /** The most that any of these needs once the user has spoken in between. Default 3. */
  readonly after_user?: number;
  readonly pace_seconds?: number;
  /** Tools whose failures are part of the work. */
  readonly ignore_tools?: readonly string[];
  readonly suggestions?: boolean;
}

const RULES = {
  alike: wholeNumber(2, 16),
  streak: wholeNumber(2, 16),
  recurrences: wholeNumber(2, 16),
  after_user: wholeNumber(2, 16),
  pace_seconds: SECONDS,
  ignore_tools: NAMES,
  suggestions: FLAG,
};
const DEFAULTS: Required<ErrorCascadeSettings> = {
  alike: 4,
  streak: 5,
  recurrences: 4,
  after_user: 3,
  pace_seconds: DEFAULT_PAUSE_SECONDS,
  ignore_tools: [],
  suggestions: true,
};

export function errorCascade(given: ErrorCascadeSettings = {}): Observer<Episode> {
  const settings = readSettings('error-cascade', given, RULES, DEFAULTS);
  return episodeObserver(
    'ErrorCascade',
    ({ window }) => findCascade(window.calls, settings),
    (cascade, context) => report(cascade, context, settings.suggestions),
  );
}

function report({ kind, calls }: Cascade, context: ObserverContext, suggests: boolean): Report {
  const last = calls.at(-1) as ToolCall;
  const call_indexes = indexesOf(calls);
  const tools = calls
    .filter((call, at) => calls.findIndex(({ name }) => name === call.name) === at)
    .slice(-4)
    .map((call) => toolName(call, context))
    .join(', ');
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
    suggestions: suggests ? [suggestion(kind, calls, context.state.window.calls)] : [],
  };
}

/** Whether the agent did more between the failures than look around and make the same call again. */
function triedSomething(failures: readonly ToolCall[], window: readonly ToolCall[]): boolean {
  const first = failures[0] as ToolCall;
  return window.some(
    ({ call_index, call_hash, effect }) =>
      call_index > first.call_index &&
      call_hash !== first.call_hash &&
      (failures.some((failure) => failure.call_index === call_index) ||
        (effect !== 'read' && effect !== 'wait')),
  );
}

function suggestion(
  kind: Cascade['kind'],
  failures: readonly ToolCall[],
  window: readonly ToolCall[],
): string {
  const last = failures.at(-1) as ToolCall;
  if (last.pending) return 'This kind of error often passes; a longer wait between attempts may get through.';
  if (isSystemic(last.error_hash)) return 'The cause seems to lie in the environment, not in the arguments.';
  if (kind === 'recurring_error')
    return triedSomething(failures, window)
      ? 'What was tried in between has not affected it; the cause may lie elsewhere.'
      : 'Nothing was changed between these attempts.';
  return 'An assumption that these calls share may be wrong; checking it directly may help.';
}
