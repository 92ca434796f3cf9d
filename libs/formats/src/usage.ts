import type { JsonObject } from '@trimtab/events';
import { serviceTier } from '@trimtab/events/service-tier';
import { FIRST_READ_AS } from './content-id.ts';
import { amount, count, object, string } from './pick.ts';
import { readAnthropicSubCalls, readAnthropicUsage } from './readers/claude-code/usage.ts';

/** Token counts as llm_called has them: cached tokens inside the prompt, reasoning inside the completion. */
export interface Usage {
  readonly prompt_tokens?: number;
  readonly completion_tokens?: number;
  readonly cached_tokens?: number;
  readonly cache_write_tokens?: number;
  /** The part of cache_write_tokens that is kept for an hour. */
  readonly cache_write_1h_tokens?: number;
  readonly reasoning_tokens?: number;
  /** As `serviceTier` spells it. A sum of usages has none. */
  readonly service_tier?: string;
  readonly inference_geo?: string;
  readonly web_search_requests?: number;
  readonly cost_usd?: number;
  readonly [FIRST_READ_AS]?: Usage;
}

/** The fields that change a call's price, and that other tools' formats have no place of their own for. */
export function priceDetails(source: { readonly [Field in keyof Usage]?: unknown }): Usage {
  return {
    cache_write_1h_tokens: count(source.cache_write_1h_tokens),
    service_tier: serviceTier(source.service_tier),
    inference_geo: string(source.inference_geo),
    web_search_requests: count(source.web_search_requests),
  };
}

export function tokensOf(usage: Usage): number {
  return (usage.prompt_tokens ?? 0) + (usage.completion_tokens ?? 0);
}

/** Adds a part to its whole only where the counts prove that the source left it out. */
export function inclusive(usage: Usage, total?: number): Usage {
  const { prompt_tokens: prompt = 0, completion_tokens: completion = 0 } = usage;
  const cache = (usage.cached_tokens ?? 0) + (usage.cache_write_tokens ?? 0);
  const reasoning = usage.reasoning_tokens ?? 0;
  const missing = total === undefined ? 0 : total - prompt - completion;
  const both = missing === cache + reasoning;
  const addCache = cache > prompt || both || missing === cache;
  const addReasoning = reasoning > completion || both || (missing === reasoning && missing !== cache);
  return {
    ...usage,
    prompt_tokens: addCache ? prompt + cache : prompt,
    completion_tokens: addReasoning ? completion + reasoning : completion,
  };
}

/** Gemini's chat completions leave thinking out of the completion tokens, so that it shows in the total alone. */
function withThinking(usage: Usage, total: number | undefined): Usage {
  const { prompt_tokens, completion_tokens = 0, reasoning_tokens } = usage;
  const missing = (total ?? 0) - tokensOf(usage);
  if (missing <= 0 || !prompt_tokens || reasoning_tokens) return usage;
  return {
    ...usage,
    completion_tokens: completion_tokens + missing,
    reasoning_tokens: missing,
    [FIRST_READ_AS]: { completion_tokens, reasoning_tokens },
  };
}

export const anthropicUsage = (usage: JsonObject): Usage => readAnthropicUsage(usage, count);

/** The advisor calls and the like that `anthropicUsage` leaves out. Each is a model call of its own. */
export const anthropicSubCalls = (usage: JsonObject) => readAnthropicSubCalls(usage, count);

/**
 * The usage of a chat completion or a response, as OpenAI and the gateways that imitate it write it. `tier` is the
 * `service_tier` that OpenAI writes beside the usage.
 */
export function chatUsage(usage: JsonObject, tier?: unknown): Usage {
  if (usage.prompt_tokens === undefined && 'cache_read_input_tokens' in usage)
    return { ...anthropicUsage(usage), [FIRST_READ_AS]: { reasoning_tokens: undefined } };
  const input = object(usage.prompt_tokens_details ?? usage.input_tokens_details);
  const output = object(usage.completion_tokens_details ?? usage.output_tokens_details);
  const prompt = count(usage.prompt_tokens ?? usage.input_tokens) ?? 0;
  const cached = count(input.cached_tokens ?? usage.cache_read_input_tokens ?? usage.cache_read_tokens);
  const written = count(usage.cache_creation_input_tokens ?? usage.cache_write_tokens);
  // Some LiteLLM versions count cache reads in the prompt, but not cache writes.
  const leftOut = (cached ?? 0) <= prompt && (cached ?? 0) + (written ?? 0) > prompt ? (written ?? 0) : 0;
  const lifetimes = object(input.cache_creation_token_details ?? usage.cache_creation);
  const total = count(usage.total_tokens);
  const stated = inclusive(
    {
      prompt_tokens: prompt + leftOut,
      completion_tokens: count(usage.completion_tokens ?? usage.output_tokens),
      cached_tokens: cached,
      cache_write_tokens: written,
      cache_write_1h_tokens: count(lifetimes.ephemeral_1h_input_tokens) || undefined,
      service_tier: serviceTier(usage.speed, tier, usage.service_tier),
      reasoning_tokens: count(output.reasoning_tokens ?? usage.reasoning_tokens),
      cost_usd: amount(usage.cost),
    },
    total,
  );
  const whole = withThinking(stated, total);
  // OpenAI's own name for cache writes.
  const cache_write_tokens = count(input.cache_write_tokens);
  if (written !== undefined || cache_write_tokens === undefined) return whole;
  return {
    ...whole,
    cache_write_tokens,
    [FIRST_READ_AS]: { ...whole[FIRST_READ_AS], cache_write_tokens: written },
  };
}

const FIELDS = [
  'prompt_tokens',
  'completion_tokens',
  'cached_tokens',
  'cache_write_tokens',
  'cache_write_1h_tokens',
  'reasoning_tokens',
  'web_search_requests',
  'cost_usd',
] as const;

function combine(a: Usage, b: Usage, sign: number): Usage {
  const known = FIELDS.filter((field) => a[field] !== undefined || (sign > 0 && b[field] !== undefined));
  return Object.fromEntries(known.map((f) => [f, Math.max(0, (a[f] ?? 0) + sign * (b[f] ?? 0))]));
}

export const addUsage = (a: Usage, b: Usage): Usage => combine(a, b, 1);
export const subtractUsage = (a: Usage, b: Usage): Usage => combine(a, b, -1);
