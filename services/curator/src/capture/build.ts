import { formatTime, type JsonObject } from '@trimtab/events';
import { keptEvents, MAX_TEXT_LENGTH, messagesOf, outcomeOf, type Run } from '@trimtab/memory';
import { judgeOutcome } from './outcome.ts';
import { stepsOf } from './steps.ts';

const FORMAT_VERSION = 1;
/** Texts are cut shorter until the turns' JSON fits this, or they are down to MIN_TEXT_LENGTH. */
export const TARGET_LENGTH = 500_000;
const MIN_TEXT_LENGTH = 100;

const distinct = (names: readonly (string | null)[]) => [...new Set(names)].filter(Boolean);

/** A run's trajectory, or undefined when the agent never did anything. */
export function buildTrajectory({ totals, events, alarms }: Run): JsonObject | undefined {
  // With room for the marker in a text that was cut as it was read.
  let maxLength = MAX_TEXT_LENGTH + 20;
  let turns = stepsOf(events, maxLength);
  while (JSON.stringify(turns).length > TARGET_LENGTH && maxLength >= 2 * MIN_TEXT_LENGTH) {
    maxLength = Math.floor(maxLength / 2);
    turns = stepsOf(events, maxLength);
  }
  const messages = messagesOf({ turns });
  const hasActed = totals.llm_call_count > 0 || messages.some(({ role }) => role === 'assistant');
  if (messages.length === 0 || !hasActed) return undefined;

  const omitted_events = totals.event_count - keptEvents(totals);
  const cut_texts = events.filter(
    ({ is_cut, text, params }) => is_cut || Math.max(text.length, params.length) > maxLength,
  ).length;
  const timed = !totals.untimed;
  return {
    version: FORMAT_VERSION,
    run_id: totals.session_id,
    parent_run_id: totals.parent_session_id || undefined,
    metadata: {
      start_time: timed ? formatTime(totals.started_at) : null,
      end_time: timed ? formatTime(totals.last_event_at) : null,
      duration_ns: totals.duration_ms == null ? null : Math.round(totals.duration_ms * 1e6),
      status: totals.status,
      stop_reason: totals.stop_reason || null,
      step_count: turns.length,
      message_count: messages.length,
      tools_used: distinct(messages.map(({ name }) => name)),
      tool_call_count: totals.tool_call_count,
      tool_error_count: totals.tool_error_count,
      input_tokens: totals.prompt_tokens,
      output_tokens: totals.completion_tokens,
      total_tokens: totals.prompt_tokens + totals.completion_tokens,
      models: distinct([...turns.map(({ model }) => model), totals.model]),
      run_type: totals.parent_session_id ? 'child_session' : 'session',
      truncated: omitted_events + cut_texts > 0 ? { omitted_events, cut_texts } : undefined,
    },
    turns,
    outcome: totals.verdict
      ? outcomeOf({ outcome: totals.verdict, score: totals.verdict_score, reason: totals.verdict_reason })
      : judgeOutcome({ ...totals, messages, alarms }),
  };
}
