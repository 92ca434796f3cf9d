import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';

// Anthropic's content blocks. Tools that its servers run, and those of MCP, have blocks of their own.

const typeOf = (block: JsonObject) => pick.string(block.type) ?? '';

export const isCallBlock = (block: JsonObject) => typeOf(block).endsWith('tool_use');
export const isResultBlock = (block: JsonObject) => typeOf(block).endsWith('tool_result');
export const isThoughtBlock = (block: JsonObject) =>
  /^(?:(?:redacted_)?thinking|reasoning)$/.test(typeOf(block));

/** A server's tool has no `is_error`: its content is an error, or has an exit code. */
export function isServerFailure(block: JsonObject): boolean {
  const content = pick.object(block.content);
  return typeOf(content).endsWith('_tool_result_error') || Boolean(pick.number(content.return_code));
}

/** Search results come with pages of cipher text, which is new each time. */
export function resultText(block: JsonObject): string {
  if (/^(?:mcp_)?tool_result$/.test(typeOf(block)) || !isResultBlock(block)) return pick.text(block.content);
  return pick.jsonText(block.content, (key, value) => (key.startsWith('encrypted_') ? undefined : value));
}

/** Anthropic's `input_tokens` leaves out the cache. OpenAI's includes it, and comes with details. */
export const isAnthropicUsage = (usage: JsonObject) =>
  usage.prompt_tokens === undefined &&
  ['cache_read_input_tokens', 'cache_creation_input_tokens', 'cache_creation', 'iterations'].some(
    (key) => key in usage,
  );

export const isAnthropicMessage = (message: JsonObject) =>
  (message.type === 'message' && 'stop_reason' in message) ||
  pick.objects(message.content).some((block) => isCallBlock(block) || isResultBlock(block));
