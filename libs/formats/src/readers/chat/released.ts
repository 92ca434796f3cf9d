import { isJsonObject, type JsonObject, parseTime } from '@trimtab/events';
import { contentId } from '../../output.ts';
import * as pick from '../../pick.ts';
import { chatUsage } from '../../usage.ts';
import type { Transcript } from '../transcript.ts';

// Chat messages as release 0.1.0 read them. The ids of stored sessions and events derive from this reading,
// so it is frozen like a migration, and shares nothing with messages.ts.

/** Ids that providers make up are at least this long. Shorter ones, such as call_1, recur in every run. */
export const RANDOM_ID_LENGTH = 16;
const NOT_TEXT = new Set<unknown>(['tool_use', 'tool_result', 'thinking', 'redacted_thinking']);

const extraOf = (message: JsonObject) => pick.object(message.extra);
const responseOf = (message: JsonObject) => pick.object(extraOf(message).response);
const timeOf = (message: JsonObject) =>
  parseTime(message.timestamp ?? extraOf(message).timestamp ?? responseOf(message).created);
const partsOf = (message: JsonObject, type: string) =>
  pick.objects(message.content).filter((part) => part.type === type);

function partText(part: unknown): string {
  if (!isJsonObject(part)) return typeof part === 'string' ? part : pick.jsonText(part);
  const media = /image|audio|video|document/.exec(pick.string(part.type) ?? '');
  if (media) return `[${media[0]}]`;
  const text = part.text ?? (part.type === 'text' ? part.content : undefined);
  if (typeof text === 'string') return text;
  return text == null && pick.string(part.type)?.endsWith('text') ? '' : pick.jsonText(part);
}

function contentText(content: unknown): string {
  if (content == null) return '';
  const isPart = (part: unknown) => typeof part === 'string' || pick.object(part).type;
  return Array.isArray(content) && content.every(isPart)
    ? content.map(partText).join('\n')
    : partText(content);
}

function textOf({ content }: JsonObject): string {
  const isText = (part: unknown) => !NOT_TEXT.has(pick.object(part).type);
  return contentText(Array.isArray(content) ? content.filter(isText) : content);
}

function callsOf(message: JsonObject) {
  const calls = [...pick.objects(message.tool_calls), ...partsOf(message, 'tool_use')];
  if (calls.length === 0 && message.function_call) calls.push(pick.object(message.function_call));
  return calls.map((call) => {
    const { name, arguments: stated, input, args } = pick.object(call.function ?? call.custom ?? call);
    return {
      call_id: pick.id(call.id),
      name: pick.string(name),
      params: pick.unpacked(stated ?? input ?? args),
    };
  });
}

/** What no other run could have. */
export function marksOf(message: JsonObject): unknown[] {
  const ids = [pick.id(responseOf(message).id), ...callsOf(message).map((call) => call.call_id)];
  const marks = [...ids.filter((id) => id && id.length >= RANDOM_ID_LENGTH), timeOf(message)];
  return marks.filter((mark) => mark !== undefined);
}

/**
 * A conversation has no id, so it is named by its messages up to the first that has a mark.
 * That keeps two tries at one task apart, and keeps the name as the file grows.
 */
export function fingerprint(messages: readonly JsonObject[], label: unknown): string {
  const marked = messages.findIndex((message) => marksOf(message).length > 0);
  const head = marked < 0 ? messages : messages.slice(0, marked + 1);
  return contentId(label, ...head.map(fingerprintPart)).slice(0, 16);
}

export const fingerprintPart = (message: JsonObject) => [
  message.role,
  textOf(message),
  callsOf(message),
  marksOf(message),
];

function tellReply(transcript: Transcript, message: JsonObject): void {
  const response = responseOf(message).usage ? responseOf(message) : message;
  const { iterations: _iterations, cache_creation: _lifetimes, ...counts } = pick.object(response.usage);
  const usage = chatUsage(counts);
  const text = textOf(message);
  const inline = /^\s*<think>([\s\S]*?)<\/think>\s*/.exec(text);
  const thoughts = partsOf(message, 'thinking').map((part) => contentText(part.thinking));
  transcript.model = pick.string(response.model) ?? transcript.model;
  transcript.beginReply();
  transcript.think(contentText(message.reasoning_content ?? message.reasoning ?? inline?.[1] ?? thoughts));
  transcript.say('assistant', text.slice(inline?.[0].length ?? 0));
  transcript.count({
    ...usage,
    request_id: pick.id(response.id),
    stop_reason: pick.string(pick.objects(response.choices)[0]?.finish_reason),
    cost_usd: usage.cost_usd ?? (pick.amount(extraOf(message).cost) || undefined),
    duration_ms: pick.millisOfSeconds(extraOf(message).latency_sec),
  });
  for (const call of callsOf(message)) transcript.call(call);
}

function tellResult(transcript: Transcript, id: unknown, part: JsonObject): void {
  const output = contentText(part.content);
  const exitCode = pick.number(extraOf(part).returncode);
  const failed = part.is_error === true || part.status === 'error' || /^\s*error\b/i.test(output);
  const success = exitCode === undefined ? !failed : exitCode === 0;
  transcript.result(pick.id(id), { output, success }, pick.string(part.name));
}

export function tellAsReleased(transcript: Transcript, message: JsonObject): void {
  const role = pick.string(message.role)?.toLowerCase() ?? 'system';
  transcript.time = timeOf(message);
  if (role === 'assistant') tellReply(transcript, message);
  else if (role === 'tool' || role === 'function') tellResult(transcript, message.tool_call_id, message);
  else {
    const results = partsOf(message, 'tool_result');
    for (const part of results) tellResult(transcript, part.tool_use_id, part);
    transcript.say(role === 'developer' || results.length > 0 ? 'system' : role, textOf(message));
  }
}
