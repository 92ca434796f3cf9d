import type { ToolInvoked } from '@trimtab/events';
import { type ToolCall, WINDOW_CALLS } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import { trusted } from '../guard.ts';
import type { Observer, Report } from '../observer.ts';
import type { SessionState } from '../state.ts';

/** A pattern that ends in the latest of some calls. */
export interface Occurrence {
  /** Stays the same when the same pattern comes back, so that a dismissal holds. */
  readonly key: number;
  /** The calls that make it up, oldest first. */
  readonly calls: readonly ToolCall[];
  /** Whether it has gone on for twice what it takes to be noticed. */
  readonly grave: boolean;
  /** It is of a kind that takes long to become grave, however many calls show it. */
  readonly isGradual?: boolean;
}

/** A pattern from its first occurrence on. It has ended once more calls than its slack have passed without one. */
export interface Episode {
  readonly key: number;
  readonly last_call: number;
  /** How many other calls have come between its own. */
  readonly slack: number;
  readonly sightings: number;
  readonly grave: boolean;
}

/** Escalates patterns that are too long to show six times in the window. */
const GRAVE_OCCURRENCES = 8;
const MAX_SLACK = 4;

/** An observer that speaks when a pattern begins, again when it has gone on, and withdraws when it ends. */
export function episodeObserver<Found extends Occurrence>(
  name: string,
  find: (state: SessionState, event: ToolInvoked) => Found | undefined,
  report: (found: Found, context: ObserverContext) => Report,
): Observer<Episode> {
  return trusted({
    name,
    remember({ event, memory, state }) {
      if (event.type !== 'tool_invoked') return memory;
      const found = find(state, event);
      if (found) return withOccurrence(memory, found, state.call_index);
      return memory && state.call_index - memory.last_call < WINDOW_CALLS ? memory : undefined;
    },
    observe(context) {
      const { event, memory, state } = context;
      if (!memory || state.call_index - memory.last_call > memory.slack) return undefined;
      // Between two occurrences what was said stands, and what was not yet said waits for the next.
      if (memory.last_call < state.call_index || event.type !== 'tool_invoked')
        return context.standing && { ...context.standing, summary: name };
      return {
        pattern: memory.key.toString(36),
        severity: memory.grave ? 'warning' : 'caution',
        report: () => report(find(state, event) as Found, context),
      };
    },
  });
}

function withOccurrence(before: Episode | undefined, found: Occurrence, callIndex: number): Episode {
  const goesOn = before !== undefined && callIndex - before.last_call - 1 <= before.slack;
  // A pattern that had only seemed to end has got worse, and is given more slack so that it is not told a third time.
  const resumes = !goesOn && found.calls.some((call) => call.call_index === before?.last_call);
  const past = goesOn || resumes ? before : undefined;
  const sightings = (past?.sightings ?? 0) + 1;
  return {
    key: past?.key ?? found.key,
    last_call: callIndex,
    slack: resumes ? MAX_SLACK : Math.max(slackOf(found.calls), past?.slack ?? 0),
    sightings,
    grave:
      found.grave || resumes || (sightings >= GRAVE_OCCURRENCES && !found.isGradual) || past?.grave === true,
  };
}

function slackOf(calls: readonly ToolCall[]): number {
  let slack = 0;
  for (let i = Math.max(1, calls.length - 3); i < calls.length; i++) {
    slack = Math.max(slack, (calls[i] as ToolCall).call_index - (calls[i - 1] as ToolCall).call_index - 1);
  }
  return Math.min(slack, MAX_SLACK);
}
