import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import type { Observer, Report } from '../observer.ts';
import { FLAG, NAMES, readSettings, SECONDS, wholeNumber } from '../setting-rules.ts';
import { type Episode, episodeObserver } from './episodes.ts';
import { cite, indexesOf, quoteCall, toolName } from './evidence.ts';
import { findLoop, type Loop } from './loops.ts';
import { DEFAULT_PAUSE_SECONDS } from './pauses.ts';

export interface StallSettings {
  /** Turns with the same call and result that make a loop. Default 3. */
  readonly repeats?: number;
  /** Turns that read nothing but lines already read. Default 4. */
  readonly rereads?: number;
  /** The pause after which asking again is polling. Default 30. */
  readonly pace_seconds?: number;
  /** Tools that are meant to be called over and over. */
  readonly ignore_tools?: readonly string[];
  readonly suggestions?: boolean;
}

const RULES = {
  repeats: wholeNumber(2, 16),
  rereads: wholeNumber(2, 16),
  pace_seconds: SECONDS,
  ignore_tools: NAMES,
  suggestions: FLAG,
};
const DEFAULTS: Required<StallSettings> = {
  repeats: 3,
  rereads: 4,
  pace_seconds: DEFAULT_PAUSE_SECONDS,
  ignore_tools: [],
  suggestions: true,
};

export function stall(given: StallSettings = {}): Observer<Episode> {
  const settings = readSettings('stall', given, RULES, DEFAULTS);
  return episodeObserver(
    'Stall',
    (calls) =>
      settings.ignore_tools.includes((calls.at(-1) as ToolCall).name) ? undefined : findLoop(calls, settings),
    (loop, context) => report(loop, context, settings.suggestions),
  );
}

function report(loop: Loop, context: ObserverContext, suggests: boolean): Report {
  const call_indexes = indexesOf(loop.calls);
  const [summary, finding, suggestion] = wordsFor(loop, context);
  const description = `Calls ${cite(call_indexes)} ${finding}`;
  return {
    summary,
    observations: [{ category: loop.kind, description, evidence: quoteCall(context), call_indexes }],
    suggestions: suggests ? [suggestion] : [],
  };
}

function wordsFor(
  { kind, calls, period }: Loop,
  context: ObserverContext,
): [summary: string, finding: string, suggestion: string] {
  const last = calls.at(-1) as ToolCall;
  const count = calls.length;
  switch (kind) {
    case 'repeat':
      return [
        `The same ${toolName(last, context)} call has ${last.error_hash ? 'failed the same way' : 'given the same result'} ${count} times.`,
        'have the same arguments and result, apart from any ids and times.',
        'Different arguments or another tool may show something new.',
      ];
    case 'polling':
      return [
        `${toolName(last, context)} has been polled ${count} times with no change.`,
        'report the same state.',
        'A longer wait between checks costs fewer calls. The job may also be waiting for input.',
      ];
    case 'cycle':
      return [
        period
          ? `The last ${count} calls go round the same ${period} steps with the same results.`
          : `The last ${count} calls each repeat an earlier call and its result.`,
        'bring nothing that the first round did not.',
        'The results so far may already hold the answer, or it may lie somewhere not yet tried.',
      ];
    case 'thrashing':
      return [
        `The last ${count} changes go back and forth between the same two versions.`,
        'each undo the one before.',
        'Both versions have been tried; a third may be needed.',
      ];
    case 'rereading':
      return [
        `${count} recent calls read only lines that were read before.`,
        'return content that has not changed since.',
        'What is sought may be in another place, or a search may find it faster.',
      ];
  }
}
