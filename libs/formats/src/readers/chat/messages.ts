import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { anthropicSubCalls, anthropicUsage, chatUsage } from '../../usage.ts';
import type { ModelCall, Transcript } from '../transcript.ts';
import {
  isAnthropicUsage,
  isCallBlock,
  isResultBlock,
  isServerFailure,
  isThoughtBlock,
  resultText,
} from './anthropic.ts';

const THINKING = /^\s*<think>([\s\S]*?)<\/think>\s*/;
/** Text that a harness puts beside a result, in the user's name. */
const NOT_TYPED = /^\s*<[\w-]+>/;
const OTHER_TOOL_BLOCK = /tool|function/i;
const ROLES: Readonly<Record<string, string>> = {
  human: 'user',
  ai: 'assistant',
  model: 'assistant',
  agent: 'assistant',
  developer: 'system',
  function: 'tool',
};

export function roleOf(message: JsonObject): string | undefined {
  const role = pick.string(message.role)?.trim().toLowerCase();
  return role && Object.hasOwn(ROLES, role) ? ROLES[role] : role;
}

/** The completion that a message came in, where the log kept it. */
const responseOf = (message: JsonObject) => pick.object(pick.object(message.extra).response);

export function timeOf(message: JsonObject): Micros | undefined {
  const { timestamp, ts, created_at } = message;
  return parseTime(
    timestamp ?? pick.object(message.extra).timestamp ?? responseOf(message).created ?? ts ?? created_at,
  );
}

export const blocksOf = (message: JsonObject) => pick.objects(message.content);

export function textOf({ content }: JsonObject): string {
  if (!Array.isArray(content)) return pick.text(content);
  const isText = (block: JsonObject) =>
    !isCallBlock(block) && !isResultBlock(block) && !isThoughtBlock(block);
  const blocks = content.filter((block) => isText(pick.object(block)));
  return pick.text(blocks.map((block) => pick.string(pick.object(block).refusal) ?? block));
}

export function thoughtsOf(message: JsonObject): string {
  const thoughts = blocksOf(message).filter(isThoughtBlock);
  return thoughts
    .map((block) => pick.text(block.thinking ?? block.text))
    .filter(Boolean)
    .join('\n');
}

export function modelCallOf(response: JsonObject): ModelCall {
  const usage = pick.object(response.usage);
  return {
    ...(isAnthropicUsage(usage) ? anthropicUsage(usage) : chatUsage(usage, response.service_tier)),
    model: pick.string(response.model),
    request_id: pick.id(response.id),
    stop_reason: pick.string(pick.objects(response.choices)[0]?.finish_reason ?? response.stop_reason),
  };
}

export function callsOf(message: JsonObject) {
  const legacy = message.function_call ? [pick.object(message.function_call)] : [];
  const calls = [...pick.objects(message.tool_calls), ...blocksOf(message).filter(isCallBlock)];
  return (calls.length > 0 ? calls : legacy).map((call) => {
    const body = pick.object(call.function ?? call.custom ?? call);
    const params = pick.unpacked(body.arguments ?? body.input ?? body.args);
    return { call_id: pick.id(call.id), name: pick.string(body.name), params };
  });
}

/** Most of these formats have no field for failure, so a result that says it is an error is taken at its word. */
export function hasFailed(result: JsonObject, output: string): boolean {
  const exitCode = pick.number(pick.object(result.extra).returncode);
  if (exitCode !== undefined) return exitCode !== 0;
  if (typeof result.is_error === 'boolean') return result.is_error;
  const statedError = result.status === 'error' || result.is_error === 'true' || result.is_error === 1;
  return statedError || isServerFailure(result) || /^\s*(?:error\b|An error occurred while )/i.test(output);
}

function tellResult(transcript: Transcript, id: unknown, result: JsonObject): void {
  const output = resultText(result);
  transcript.result(pick.id(id), { output, success: !hasFailed(result, output) }, pick.string(result.name));
}

function tellReply(transcript: Transcript, message: JsonObject): void {
  const response = responseOf(message).usage ? responseOf(message) : message;
  const extra = pick.object(message.extra);
  const call = modelCallOf(response);
  const text = textOf(message);
  const inline = THINKING.exec(text);
  transcript.model = call.model ?? transcript.model;
  transcript.beginReply();
  transcript.think(
    pick.text(message.reasoning_content ?? message.reasoning ?? inline?.[1] ?? thoughtsOf(message)),
  );
  transcript.say('assistant', text.slice(inline?.[0].length ?? 0) || pick.text(message.refusal));
  transcript.count({
    ...call,
    cost_usd: call.cost_usd ?? (pick.amount(extra.cost) || undefined),
    duration_ms: pick.millisOfSeconds(extra.latency_sec),
  });
  for (const subCall of anthropicSubCalls(pick.object(response.usage))) transcript.count(subCall);
  for (const issued of callsOf(message)) transcript.call(issued);
  const results = blocksOf(message).filter(isResultBlock);
  for (const result of results) tellResult(transcript, result.tool_use_id, result);
  if (results.length > 0 && blocksOf(message).at(-1)?.type === 'text') transcript.answer();
}

/** The kind of a block that seems to be a call or a result, but in a shape that is not read. */
export function foreignBlockIn(message: JsonObject): string | undefined {
  const others = blocksOf(message).filter((block) => !isCallBlock(block) && !isResultBlock(block));
  const kinds = others.map((block) => pick.text(block.type ?? Object.keys(block)[0]));
  return kinds.find((kind) => OTHER_TOOL_BLOCK.test(kind));
}

/** Tells one message of OpenAI's chat API or Anthropic's Messages API. */
export function tellMessage(transcript: Transcript, message: JsonObject): void {
  const role = roleOf(message) ?? 'system';
  const blocks = blocksOf(message);
  const foreign = foreignBlockIn(message);
  if (foreign || !roleOf(message)) transcript.output.unknown(foreign ?? message.type);
  transcript.time = timeOf(message);
  if (role === 'assistant') tellReply(transcript, message);
  else if (role === 'tool') tellResult(transcript, message.tool_call_id, message);
  else {
    const results = blocks.filter(isResultBlock);
    for (const result of results) tellResult(transcript, result.tool_use_id, result);
    const text = textOf(message);
    transcript.say(results.length > 0 && NOT_TYPED.test(text) ? 'system' : role, text);
  }
}
