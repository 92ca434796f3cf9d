import type { ModelPrice } from '@pydantic/genai-prices';
import type { LlmCalled } from '@trimtab/events';
import { LRUCache } from 'lru-cache';
import { findTariff, type Tariff } from './catalogue.ts';
import { findOverride, type PriceOverrides } from './overrides.ts';

export { type PriceOverrides, parsePriceOverrides, type Rates } from './overrides.ts';

/** What a model call cost in dollars, or undefined when its model has no known price. Pure. */
export type Price = (call: LlmCalled) => number | undefined;

const MAX_MODELS = 2000;

/** A long prompt moves the whole call into a dearer tier. */
function rateOf(price: ModelPrice[string], promptTokens: number): number | undefined {
  if (typeof price !== 'object') return price;
  return price.tiers.findLast(({ start }) => promptTokens > start)?.price ?? price.base;
}

/** The library's own sum, which it takes many times longer over, as it checks its price list on every call. */
function costOf(call: LlmCalled, prices: ModelPrice): number {
  const cached = call.cached_tokens ?? 0;
  const written = call.cache_write_tokens ?? 0;
  // More cached tokens than prompt tokens shows that the sender counted them apart.
  const fresh = call.prompt_tokens - (cached + written > call.prompt_tokens ? 0 : cached + written);
  const prompt = fresh + cached + written;
  const reasoning = Math.min(call.reasoning_tokens ?? 0, call.completion_tokens);
  const input = rateOf(prices.input_mtok, prompt) ?? 0;
  const output = rateOf(prices.output_mtok, prompt) ?? 0;
  const perMillion =
    fresh * input +
    cached * (rateOf(prices.cache_read_mtok, prompt) ?? input) +
    written * (rateOf(prices.cache_write_mtok, prompt) ?? input) +
    (call.completion_tokens - reasoning) * output +
    reasoning * (rateOf(prices.output_reasoning_mtok, prompt) ?? output);
  return perMillion / 1e6 + (rateOf(prices.requests_kcount, prompt) ?? 0) / 1000;
}

/** Prices a call by its own `cost_usd`, else by the overrides, else by the list price at the call's time. */
export function createPrice(overrides: PriceOverrides = {}): Price {
  const tariffs = new LRUCache<string, Tariff | false>({ max: MAX_MODELS });

  function resolve(model: string, provider: string | undefined): Tariff | undefined {
    const rates = findOverride(overrides, model);
    if (!rates) return findTariff(model, provider);
    const prices = {
      input_mtok: rates.prompt,
      output_mtok: rates.completion,
      cache_read_mtok: rates.cached,
      cache_write_mtok: rates.cache_write,
    };
    return () => prices;
  }

  return (call) => {
    if (call.cost_usd !== undefined) return call.cost_usd;
    if (!call.model) return undefined;
    const key = call.provider ? `${call.provider}\n${call.model}` : call.model;
    if (!tariffs.has(key)) tariffs.set(key, resolve(call.model, call.provider || undefined) ?? false);
    const tariff = tariffs.get(key);
    return tariff ? costOf(call, tariff(call.timestamp)) : undefined;
  };
}
