import { cutText, type JsonObject } from '@trimtab/events';
import { type Message, messagesOf, objectIn, withoutColours } from '@trimtab/memory';
import { excerpt } from '../extract.ts';

const CHARACTERS_PER_TOKEN = 3;
const MAX_MESSAGES_PER_END = 30;
/** Fewer messages say more than many that are cut shorter than this. */
const MESSAGE_LENGTH = 300;
const MIN_TEXT_LENGTH = 80;
const MAX_ROLE_LENGTH = 40;
/** The task and the last message each get this share of the text, and the metadata half of it. */
const KEY_SHARE = 1 / 6;
const SHRINK = 0.8;

/** What most tokenizers keep together: a few letters, or else one character. */
const PIECE = /[A-Z]?[a-z]{1,5}|[A-Z]{1,2}|\S| {2,8}/g;

/** Errs on the high side, as the server's tokenizer is not known. Outside ASCII, each byte may be a token. */
export function estimateTokens(text: string): number {
  const pieces = (text.match(PIECE)?.length ?? 0) + Buffer.byteLength(text) - text.length;
  return Math.max(pieces, Math.ceil(text.length / CHARACTERS_PER_TOKEN));
}

const cut = (text: string, length: number) =>
  withoutColours(cutText(text, Math.max(MIN_TEXT_LENGTH, Math.floor(length)))) || undefined;

function describe(data: JsonObject, all: readonly Message[], length: number): string {
  if (all.length === 0) return JSON.stringify({ data: cut(JSON.stringify(data), length) });
  const task = all.find(({ role, text }) => role === 'user' && text);
  const rest = all.filter((message) => message !== task);
  const perEnd = Math.min(MAX_MESSAGES_PER_END, Math.ceil(length / MESSAGE_LENGTH / 4));
  const omitted = Math.max(0, rest.length - 2 * perEnd);
  const kept = rest.toSpliced(perEnd, omitted);
  const keyLength = length * KEY_SHARE;
  const each = length / 2 / kept.length;
  return JSON.stringify({
    task: task && cut(task.text, keyLength),
    metadata: cut(JSON.stringify(objectIn(data.metadata)), keyLength / 2),
    heuristic_outcome: cut(JSON.stringify(objectIn(data.outcome)), keyLength / 2),
    messages_left_out_of_the_middle: omitted,
    messages: kept.map(({ role, text, is_error, calls }, at) => ({
      role: excerpt(role, MAX_ROLE_LENGTH),
      text: cut(text, at === kept.length - 1 ? Math.max(each, keyLength) : each),
      tool_calls: cut(calls.map((call) => `${call.name} ${call.arguments}`).join('\n'), each),
      failed: is_error || undefined,
    })),
  });
}

/** The run as JSON, in which its text cannot be mistaken for ours. It keeps the task and both ends. */
export function describeRun(data: JsonObject, maxTokens: number): string {
  const messages = messagesOf(data);
  // Many texts are shorter than their share, so the first try allows more than would fit if none were.
  for (let length = 2 * maxTokens * CHARACTERS_PER_TOKEN; ; length *= SHRINK) {
    const text = describe(data, messages, length);
    if (length < MESSAGE_LENGTH || estimateTokens(text) <= maxTokens) return text;
  }
}
