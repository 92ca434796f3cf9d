// What the reader and the hook must agree on. The hook loads this before an agent's every step, so it imports little.
import type { JsonObject } from '@trimtab/events';
import { type Count, text } from '../light-pick.ts';

export const RESPONSE_EVENT = 'qwen-code.api_response';

export const subagentSessionId = (session_id: string, agentId: string) => `${session_id}:${agentId}`;

/** Reads the telemetry event of a model call. */
export function readQwenResponse(response: JsonObject, count: Count) {
  const output = count(response.output_token_count) ?? 0;
  const total = count(response.total_token_count) ?? 0;
  const prompt_tokens = count(response.input_token_count) ?? Math.max(0, total - output);
  return {
    model: text(response.model),
    request_id: text(response.response_id),
    prompt_tokens,
    // Some providers count thoughts as output, and some apart. The total has them once.
    completion_tokens: Math.max(output, total - prompt_tokens),
    cached_tokens: count(response.cached_content_token_count),
    reasoning_tokens: count(response.thoughts_token_count),
    duration_ms: count(response.duration_ms),
  };
}
