import type { JsonObject } from '@trimtab/events';
import {
  errorsOf,
  listIn,
  type Message,
  messagesOf,
  type Outcome,
  objectIn,
  type Processing,
  statedOutcome,
  textIn,
  toolsOf,
} from '@trimtab/memory';
import { type Judgement, judgeOutcome } from './capture/outcome.ts';

const TASK_LENGTH = 800;
const REPLY_LENGTH = 200;
const MAX_LISTED = 8;
const MAX_ERRORS = 2;

export function excerpt(text: string, maxLength: number): string {
  const flat = text
    .slice(0, 4 * maxLength)
    .replace(/\s+/g, ' ')
    .trim();
  return flat.length > maxLength ? `${flat.slice(0, maxLength).toWellFormed()}...` : flat;
}

/** The outcome that the data states, or else the one that its metadata and turns suggest. */
function judgementOf(data: JsonObject, messages: readonly Message[]): Judgement {
  const type = statedOutcome(data);
  if (type) {
    const { confidence, reasoning } = objectIn(data.outcome);
    return {
      type,
      confidence: typeof confidence === 'number' ? Math.min(1, Math.max(0, confidence)) : 0.75,
      reasoning: (typeof reasoning === 'string' ? [reasoning] : listIn(reasoning).map(textIn)).filter(
        Boolean,
      ),
    };
  }
  const { status, stop_reason } = objectIn(data.metadata);
  return judgeOutcome({
    status: textIn(status),
    stop_reason: textIn(stop_reason),
    messages,
    tool_call_count: 0,
    alarms: [],
  });
}

// However unsure, a success scores no lower than a run of unknown outcome, and a failure no higher than a partial one.
const SCORES: Readonly<Record<Outcome, (confidence: number) => number>> = {
  success: (confidence) => Math.max(0.5, confidence),
  unknown: () => 0.5,
  partial_success: () => 0.4,
  failure: (confidence) => Math.min(0.4, 1 - confidence),
};

/** Processing without a model. The user's words come first, since they are what a later task resembles. */
export function extract(data: JsonObject): Processing {
  const messages = messagesOf(data);
  const { type, confidence, reasoning } = judgementOf(data, messages);
  const said = (speaker: string) =>
    messages.filter(({ role, text }) => role === speaker && text).map(({ text }) => text);
  const tools = toolsOf(data, messages).slice(0, MAX_LISTED);
  const errors = errorsOf(messages);
  const firstCalls = messages
    .flatMap(({ calls }) => calls.map((call) => call.arguments))
    .slice(0, MAX_LISTED);
  const task =
    said('user').join(' ') || firstCalls.join(' ') || (messages.length === 0 ? JSON.stringify(data) : '');
  const reply = said('assistant').at(-1);
  const lines = [
    excerpt(task, TASK_LENGTH),
    reply && `Last reply: ${excerpt(reply, REPLY_LENGTH)}`,
    tools.length > 0 && `Tools: ${excerpt(tools.join(', '), REPLY_LENGTH)}`,
    ...errors.slice(0, MAX_ERRORS).map(({ error }) => `Error: ${error}`),
    `Outcome: ${type.replace('_', ' ')}`,
  ];
  const alarms = reasoning.flatMap((reason) => /^(\S{1,32}) raised an alarm/.exec(reason)?.[1] ?? []);
  return {
    searchable_summary: lines.filter(Boolean).join('\n'),
    outcome_score: Math.round(100 * SCORES[type](confidence)) / 100,
    score_reasoning: excerpt(reasoning.join('; ') || `The trajectory's outcome is ${type}`, TASK_LENGTH),
    tags: [
      type,
      ...(errors.length > 0 ? ['tool-errors'] : []),
      ...alarms.slice(0, MAX_LISTED).map((name) => `alarm:${name.toLowerCase()}`),
    ],
    processed_by: 'heuristic',
  };
}
