// The hook loads this before an agent's every step, so it imports only types.
import type { JsonObject } from '@trimtab/events';

/**
 * Anthropic's input count leaves out what was read from or written to the cache.
 * `count` reads one number, and gives undefined for a bad one.
 */
export function readAnthropicUsage(usage: JsonObject, count: (value: unknown) => number | undefined) {
  const cached_tokens = count(usage.cache_read_input_tokens);
  const cache_write_tokens = count(usage.cache_creation_input_tokens);
  return {
    prompt_tokens: (count(usage.input_tokens) ?? 0) + (cached_tokens ?? 0) + (cache_write_tokens ?? 0),
    completion_tokens: count(usage.output_tokens),
    cached_tokens,
    cache_write_tokens,
  };
}
