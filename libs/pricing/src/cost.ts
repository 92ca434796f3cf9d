import type { ModelPrice } from '@pydantic/genai-prices';
import type { LlmCalled } from '@trimtab/events';

/** Anthropic's rule, which holds on Bedrock and Vertex AI too. */
const ONE_HOUR_WRITE_TIMES_INPUT = 2;
/** What Anthropic charges for keeping a call in one country. */
const US_ONLY_TIMES_GLOBAL = 1.1;

/** A long prompt moves the whole call to a higher rate. */
function rateOf(price: ModelPrice[string], promptTokens: number): number | undefined {
  if (typeof price !== 'object') return price;
  return price.tiers.findLast(({ start }) => promptTokens > start)?.price ?? price.base;
}

/** The library's own sum, which it takes many times longer over, as it checks its price list on every call. */
export function costOf(call: LlmCalled, prices: ModelPrice): number {
  const cached = call.cached_tokens ?? 0;
  const forAnHour = call.cache_write_1h_tokens ?? 0;
  const written = Math.max(call.cache_write_tokens ?? 0, forAnHour);
  // More cached tokens than prompt tokens shows that the sender counted them apart.
  const fresh = call.prompt_tokens - (cached + written > call.prompt_tokens ? 0 : cached + written);
  const prompt = fresh + cached + written;
  const reasoning = Math.min(call.reasoning_tokens ?? 0, call.completion_tokens);
  const input = rateOf(prices.input_mtok, prompt) ?? 0;
  const output = rateOf(prices.output_mtok, prompt) ?? 0;
  const perMillion =
    fresh * input +
    cached * (rateOf(prices.cache_read_mtok, prompt) ?? input) +
    (written - forAnHour) * (rateOf(prices.cache_write_mtok, prompt) ?? input) +
    forAnHour * (rateOf(prices.cache_write_1h_mtok, prompt) ?? input * ONE_HOUR_WRITE_TIMES_INPUT) +
    (call.completion_tokens - reasoning) * output +
    reasoning * (rateOf(prices.output_reasoning_mtok, prompt) ?? output);
  const region = call.inference_geo === 'us' ? US_ONLY_TIMES_GLOBAL : 1;
  return (perMillion * region) / 1e6 + (rateOf(prices.requests_kcount, prompt) ?? 0) / 1000;
}
