import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { chatUsage } from '../../usage.ts';
import type { ModelCall, Transcript } from '../transcript.ts';

const THINKING = /^\s*<think>([\s\S]*?)<\/think>\s*/;
const NOT_TEXT = new Set<unknown>(['tool_use', 'tool_result', 'thinking', 'redacted_thinking']);

/** The completion that a message came in, where the log kept it. */
export const responseOf = (message: JsonObject) => pick.object(pick.object(message.extra).response);

export function timeOf(message: JsonObject): Micros | undefined {
  return parseTime(message.timestamp ?? pick.object(message.extra).timestamp ?? responseOf(message).created);
}

const partsOf = (message: JsonObject, type: string) =>
  pick.objects(message.content).filter((part) => part.type === type);

export function textOf({ content }: JsonObject): string {
  return pick.text(
    Array.isArray(content) ? content.filter((part) => !NOT_TEXT.has(pick.object(part).type)) : content,
  );
}

export function modelCallOf(response: JsonObject): ModelCall {
  return {
    ...chatUsage(pick.object(response.usage)),
    model: pick.string(response.model),
    request_id: pick.id(response.id),
    stop_reason: pick.string(pick.objects(response.choices)[0]?.finish_reason),
  };
}

export function callsOf(message: JsonObject) {
  const legacy = message.function_call ? [pick.object(message.function_call)] : [];
  const calls = [...pick.objects(message.tool_calls), ...partsOf(message, 'tool_use')];
  return (calls.length > 0 ? calls : legacy).map((call) => {
    const body = pick.object(call.function ?? call.custom ?? call);
    const params = pick.unpacked(body.arguments ?? body.input ?? body.args);
    return { call_id: pick.id(call.id), name: pick.string(body.name), params };
  });
}

function reply(transcript: Transcript, message: JsonObject): void {
  const response = responseOf(message);
  const extra = pick.object(message.extra);
  const call = modelCallOf(response.usage ? response : message);
  const text = textOf(message);
  const inline = THINKING.exec(text);
  const thoughts = partsOf(message, 'thinking').map((part) => pick.text(part.thinking));
  transcript.model = call.model ?? transcript.model;
  transcript.beginReply();
  transcript.think(pick.text(message.reasoning_content ?? message.reasoning ?? inline?.[1] ?? thoughts));
  transcript.say('assistant', text.slice(inline?.[0].length ?? 0));
  transcript.count({
    ...call,
    cost_usd: call.cost_usd ?? (pick.amount(extra.cost) || undefined),
    duration_ms: pick.millisOfSeconds(extra.latency_sec),
  });
  for (const issued of callsOf(message)) transcript.call(issued);
}

/** The format has no field for failure, so a result that says it is an error is taken at its word. */
function result(transcript: Transcript, id: unknown, part: JsonObject): void {
  const output = pick.text(part.content);
  const exitCode = pick.number(pick.object(part.extra).returncode);
  const failed = part.is_error === true || part.status === 'error' || /^\s*error\b/i.test(output);
  const success = exitCode === undefined ? !failed : exitCode === 0;
  transcript.result(pick.id(id), { output, success }, pick.string(part.name));
}

/** Tells one OpenAI chat message. Anthropic's content blocks are understood too. */
export function tellMessage(transcript: Transcript, message: JsonObject): void {
  const role = pick.string(message.role)?.toLowerCase() ?? 'system';
  transcript.time = timeOf(message);
  if (role === 'assistant') reply(transcript, message);
  else if (role === 'tool' || role === 'function') result(transcript, message.tool_call_id, message);
  else {
    const results = partsOf(message, 'tool_result');
    for (const part of results) result(transcript, part.tool_use_id, part);
    transcript.say(role === 'developer' || results.length > 0 ? 'system' : role, textOf(message));
  }
}
