import type { ToolInvoked } from '@trimtab/events';
import { hasHiddenContent } from '../calls/read-call.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import { trusted } from '../guard.ts';
import type { Finding, Observer } from '../observer.ts';
import { FLAG, NAMES, readSettings, SECONDS, wholeNumber } from '../setting-rules.ts';
import type { SessionState } from '../state.ts';
import { duration } from '../wording.ts';
import { findCeiling } from './ceilings.ts';
import { type Episode, episodeObserver } from './episodes.ts';
import { quoteCall, toolName } from './evidence.ts';
import { reportLoop } from './loop-report.ts';
import { findLoop } from './loops.ts';
import { DEFAULT_PAUSE_SECONDS } from './pauses.ts';
import { findSameResult } from './same-result.ts';
import { findTalk, TALK_PATTERNS } from './talk.ts';

export interface StallSettings {
  /** Turns with the same call and result that make a loop. Default 3. */
  readonly repeats?: number;
  /** Turns that read nothing but lines already read. Default 4. */
  readonly rereads?: number;
  /** The pause after which asking again is polling. Default 30. */
  readonly pace_seconds?: number;
  /** Checks that may bring nothing new, at a pause of up to a third of `pace_seconds`. Default 30. */
  readonly polls?: number;
  /** Tokens that those checks may use. Default 1,000,000. */
  readonly wait_tokens?: number;
  /** From this long, a call that took far longer than its like is reported. Default 1,800. */
  readonly slow_seconds?: number;
  /** Tools that are meant to be called over and over. */
  readonly ignore_tools?: readonly string[];
  readonly suggestions?: boolean;
}

const RULES = {
  repeats: wholeNumber(2, 16),
  rereads: wholeNumber(2, 16),
  pace_seconds: SECONDS,
  polls: wholeNumber(2),
  wait_tokens: wholeNumber(1, 1e12),
  slow_seconds: SECONDS,
  ignore_tools: NAMES,
  suggestions: FLAG,
};
const DEFAULTS: Required<StallSettings> = {
  repeats: 3,
  rereads: 4,
  pace_seconds: DEFAULT_PAUSE_SECONDS,
  polls: 30,
  wait_tokens: 1_000_000,
  slow_seconds: 1800,
  ignore_tools: [],
  suggestions: true,
};

export function stall(given: StallSettings = {}): Observer<Episode> {
  const settings = readSettings('stall', given, RULES, DEFAULTS);
  const isIgnored = ({ window }: SessionState) =>
    settings.ignore_tools.includes(window.calls.at(-1)?.name ?? '');
  const loops = episodeObserver(
    'Stall',
    (state, event) => {
      if (isIgnored(state)) return undefined;
      const { calls } = state.window;
      return (
        findLoop(calls, settings) ??
        findSameResult(calls, event, settings) ??
        findCeiling(calls, state.stale_run, settings)
      );
    },
    (loop, context) => reportLoop(loop, context, settings.suggestions),
  );
  return trusted({
    ...loops,
    defaultTrigger: { on_every_call: true, on_change: true },
    hasChanged: (context) =>
      TALK_PATTERNS.has(context.standing?.pattern) || findTalk(context, settings) !== undefined,
    observe(context) {
      const talk = findTalk(context, settings);
      if (talk || context.event.type !== 'tool_invoked') return talk;
      return (
        loops.observe(context) ??
        (isIgnored(context.state) ? undefined : findSlowCall(context, settings)) ??
        findBlindness(context, context.event)
      );
    },
  });
}

const SLOW = 'slow ';

function findSlowCall(
  context: ObserverContext,
  { slow_seconds, suggestions }: Required<StallSettings>,
): Finding | undefined {
  const { durations, window, call_index } = context.state;
  const { standing } = context;
  // The agent sees nothing until the other calls of its turn are over.
  if (standing?.pattern.startsWith(SLOW) && !window.calls.at(-1)?.starts_turn)
    return { ...standing, summary: SLOW };
  if (!durations.overrun || durations.overrun.seconds < slow_seconds) return undefined;
  const { seconds, usual_seconds } = durations.overrun;
  return {
    pattern: `${SLOW}${call_index}`,
    severity: 'caution',
    summary: `The last ${toolName(window.calls.at(-1) as ToolCall, context)} call took ${duration(seconds)}.`,
    observations: [
      {
        category: 'slow_call',
        description: `Earlier calls like #${call_index} took at most ${duration(usual_seconds)}.`,
        evidence: quoteCall(context),
        call_indexes: [call_index],
      },
    ],
    suggestions: suggestions
      ? ['A time limit on such a call would keep it from holding up the run again.']
      : [],
  };
}

const BLIND = 'blind';

/** It stands from the first such call on, so that it is said once. */
function findBlindness({ standing }: ObserverContext, event: ToolInvoked): Finding | undefined {
  if (standing?.pattern !== BLIND && !hasHiddenContent(event)) return undefined;
  return {
    pattern: BLIND,
    summary:
      'Loop detection is blind in this session, because the arguments or results of its calls are hidden.',
  };
}
