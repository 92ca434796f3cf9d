import type { Event } from '@trimtab/events';
import { type Dialogue, WORK_LENGTH } from '../dialogue/dialogue.ts';
import type { ToolCall } from './tool-call.ts';

/**
 * Calls in a row that have each repeated an earlier one with an excuse: a pause, a "continue" or a compaction.
 * It may reach back further than the window.
 */
export interface StaleRun {
  readonly calls: number;
  readonly turns: number;
  readonly pause_ms: number;
  readonly tokens: number;
  /** How often a "continue" or a compaction was followed by the same calls. */
  readonly restarts: number;
  /** One of the two has come since the latest call. */
  readonly restarted?: true;
}

const NO_RUN: StaleRun = { calls: 0, turns: 0, pause_ms: 0, tokens: 0, restarts: 0 };

/** `call` is the event's own, if it is one, and `dialogue` has the event in it. */
export function nextStaleRun(
  run: StaleRun | undefined,
  event: Event,
  call: ToolCall | undefined,
  dialogue: Dialogue,
): StaleRun | undefined {
  if (call) return withCall(run, call);
  const isPrompt = event.type === 'message' && event.role === 'user';
  if (isPrompt && dialogue.prompt?.kind !== 'nudge') return undefined;
  if (isPrompt || event.type === 'memory_compacted') return { ...(run ?? NO_RUN), restarted: true };
  if (!run) return undefined;

  const text =
    event.type === 'message' ? event.content : event.type === 'llm_called' ? event.response : undefined;
  // An agent that looks at its outline before each new chapter is getting on.
  const isWork = dialogue.replies?.repeats === 0 && (text?.length ?? 0) >= WORK_LENGTH;
  const tokens = event.type === 'llm_called' ? event.prompt_tokens + event.completion_tokens : 0;
  return isWork || tokens > 0
    ? { ...run, tokens: run.tokens + tokens, restarts: isWork ? 0 : run.restarts }
    : run;
}

function withCall(before: StaleRun | undefined, call: ToolCall): StaleRun | undefined {
  // A sleep of another length is nothing new either.
  if (!call.repeated && !(before && call.effect === 'wait' && call.brief)) return undefined;
  if (!before && call.pause_ms === 0) return undefined;
  const run = before ?? NO_RUN;
  return {
    calls: run.calls + 1,
    turns: run.turns + Number(call.starts_turn),
    pause_ms: run.pause_ms + call.pause_ms,
    tokens: run.tokens,
    restarts: run.restarts + Number(run.restarted === true && !call.pending && !call.sleeps),
  };
}
