import type { LlmCalled } from '@trimtab/events';
import { serviceTier } from '@trimtab/events/service-tier';
import { LRUCache } from 'lru-cache';
import { findListing } from './catalogue.ts';
import { costOf } from './cost.ts';
import { findMultiplier, findRates, type PriceOverrides } from './overrides.ts';

export { type PriceOverrides, parsePriceOverrides, type Rates } from './overrides.ts';

/** What a model call cost in dollars, or undefined when its model or its service tier has no known price. Pure. */
export type Price = (call: LlmCalled) => number | undefined;

const MAX_MODELS = 2000;
/** The fee of Anthropic and of OpenAI, on every tier. */
const DOLLARS_PER_WEB_SEARCH = 0.01;
const UNPRICED: Price = () => undefined;

function resolve(overrides: PriceOverrides, model: string, provider?: string, tier?: string): Price {
  const rates = findRates(overrides, model);
  const listing = rates && tier === undefined ? undefined : findListing(model, provider, tier);
  const prices = rates && {
    input_mtok: rates.prompt,
    output_mtok: rates.completion,
    cache_read_mtok: rates.cached,
    cache_write_mtok: rates.cache_write,
    cache_write_1h_mtok: rates.cache_write_1h,
  };
  const tariff = prices ? () => prices : listing?.tariff;
  if (!tariff) return UNPRICED;
  const surcharge = prices ? 1 : (listing?.surcharge ?? 1);
  const standard = (call: LlmCalled) => costOf(call, tariff(call.timestamp)) * surcharge;
  if (tier === undefined) return standard;
  const own = findMultiplier(overrides, model, tier);
  const multiplier = own === undefined ? listing?.multiplier : () => own;
  if (multiplier) return (call) => standard(call) * multiplier(call);
  // What is free stays free on any tier.
  return (call) => (standard(call) === 0 ? 0 : undefined);
}

/** Prices a call by its own `cost_usd`, else by the overrides, else by the list price at the call's time. */
export function createPrice(overrides: PriceOverrides = {}): Price {
  const known = new LRUCache<string, Price>({ max: MAX_MODELS });
  return (call) => {
    const { cost_usd, model, provider, service_tier } = call;
    if (cost_usd !== undefined) return cost_usd;
    if (!model) return undefined;
    const key = provider || service_tier ? `${provider}\n${service_tier}\n${model}` : model;
    let price = known.get(key);
    if (!price) {
      price = resolve(overrides, model, provider || undefined, serviceTier(service_tier));
      known.set(key, price);
    }
    const cost = price(call);
    return cost && cost + (call.web_search_requests ?? 0) * DOLLARS_PER_WEB_SEARCH;
  };
}
