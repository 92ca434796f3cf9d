import type { Event, LlmCalled, Message, Micros } from '@trimtab/events';
import { WANTS_MORE } from '../activity.ts';
import { scanResult } from '../calls/scan-result.ts';
import { findChant } from './chant.ts';
import { nextPrompt, type Prompt } from './prompts.ts';

/** What the model has said since its latest call, or the user's latest request. */
export interface Replies {
  /** Fingerprints of the latest different replies. */
  readonly said: readonly number[];
  /** How many replies in a row have each been said before. */
  readonly repeats: number;
  readonly is_short: boolean;
  readonly empties: number;
  readonly nudged: boolean;
  /** Of the latest reply, which both a model call and a message may carry. */
  readonly iteration?: number;
  readonly carried_by?: 'llm_called' | 'message';
}

/** The side of a session that is not its tool calls. */
export interface Dialogue {
  readonly prompt?: Prompt;
  readonly replies?: Replies;
  /** The latest reply said one passage this many times, after this call. */
  readonly chant?: { readonly times: number; readonly call_index: number };
  /** In a row, with no work between. */
  readonly compactions?: number;
}

export const NO_DIALOGUE: Dialogue = Object.freeze({});
const NO_REPLIES: Replies = { said: [], repeats: 0, is_short: false, empties: 0, nudged: false };

const MAX_SAID = 3;
/** Such as a label, which a batch of questions may rightly get every time. */
const SHORT_LENGTH = 20;
/** A new reply of this length is work in itself. */
export const WORK_LENGTH = 400;
const EMPTY_TOKENS = 4;
const CUT_OFF = /length|max_?(?:output_)?tokens/i;

/** What the model said: '' for an empty reply, and undefined where the event does not tell. */
export function replyIn(event: Event): string | undefined {
  if (event.type === 'message') return event.role === 'assistant' ? event.content.trim() : undefined;
  if (event.type !== 'llm_called' || event.sub_call) return undefined;
  return event.response?.trim() || (isEmpty(event) ? '' : undefined);
}

/** Tokens without text may be a tool call that is recorded later, or not at all. */
function isEmpty({
  response,
  stop_reason,
  prompt_tokens,
  completion_tokens,
  reasoning_tokens = 0,
}: LlmCalled) {
  if (WANTS_MORE.test(stop_reason ?? '')) return false;
  if (response === undefined)
    return stop_reason !== undefined && prompt_tokens > 0 && completion_tokens === 0;
  return completion_tokens - reasoning_tokens <= EMPTY_TOKENS || CUT_OFF.test(stop_reason ?? '');
}

function withChant(dialogue: Dialogue, text: string, callIndex: number): Dialogue {
  const found = dialogue.prompt?.asks_for_repeats ? undefined : findChant(text);
  if (found) return { ...dialogue, chant: { times: found.times, call_index: callIndex } };
  return dialogue.chant ? { ...dialogue, chant: undefined } : dialogue;
}

function withReply(dialogue: Dialogue, event: LlmCalled | Message, text: string): Dialogue {
  const { type, iteration } = event;
  const before = dialogue.replies ?? NO_REPLIES;
  const isSameTurn = iteration !== undefined && iteration === before.iteration;
  const isOtherCarrier = before.carried_by !== undefined && before.carried_by !== type;
  const wasEmpty = before.empties > 0;
  if ((isSameTurn || isOtherCarrier) && !(wasEmpty && text))
    return { ...dialogue, replies: { ...before, carried_by: undefined } };
  if (!text)
    return { ...dialogue, replies: { ...before, empties: before.empties + 1, iteration, carried_by: type } };
  const { hash } = scanResult(text);
  const wasSaid = before.said.includes(hash);
  const replies = {
    said: wasSaid ? before.said : [...before.said, hash].slice(-MAX_SAID),
    repeats: wasSaid ? before.repeats + 1 : 0,
    is_short: text.length < SHORT_LENGTH,
    empties: 0,
    nudged: wasSaid && before.nudged,
    iteration,
    carried_by: type,
  };
  return {
    ...dialogue,
    replies,
    compactions: !wasSaid && text.length >= WORK_LENGTH ? undefined : dialogue.compactions,
  };
}

function withPrompt(dialogue: Dialogue, text: string, seconds: number): Dialogue {
  const prompt = nextPrompt(dialogue.prompt, text, seconds);
  // An empty reply is no better for a new request.
  if (prompt.kind === 'request' && !dialogue.replies?.empties) return { prompt };
  return {
    ...dialogue,
    prompt,
    replies: dialogue.replies && { ...dialogue.replies, nudged: true, carried_by: undefined },
  };
}

const withWork = (dialogue: Dialogue): Dialogue =>
  dialogue.replies || dialogue.compactions ? { prompt: dialogue.prompt, chant: dialogue.chant } : dialogue;

/** `time` is that of the event before. */
export function nextDialogue(
  dialogue: Dialogue,
  event: Event,
  callIndex: number,
  time: Micros | undefined,
): Dialogue {
  switch (event.type) {
    case 'tool_invoked':
    case 'tool_requested':
    case 'child_spawned':
      return withWork(dialogue);
    case 'memory_compacted':
      return { ...dialogue, compactions: (dialogue.compactions ?? 0) + 1 };
    case 'session_started':
      // The first prompt repeats the task, and is no echo of it.
      return event.task && nextPrompt(undefined, event.task, 0).asks_for_repeats
        ? { prompt: { hash: 0, times: 0, kind: 'request', asks_for_repeats: true } }
        : NO_DIALOGUE;
    case 'reasoned':
      return dialogue.chant ? dialogue : withChant(dialogue, event.content, callIndex);
    case 'message':
    case 'llm_called': {
      if (event.type === 'message' && event.role === 'user')
        return withPrompt(
          dialogue,
          event.content,
          time && event.timestamp ? (event.timestamp - time) / 1e6 : 0,
        );
      const text = replyIn(event);
      const next = text ? withChant(dialogue, text, callIndex) : dialogue;
      if (event.type === 'llm_called' && !event.sub_call && WANTS_MORE.test(event.stop_reason ?? ''))
        return withWork(next);
      return text === undefined ? next : withReply(next, event, text);
    }
    default:
      return dialogue;
  }
}
