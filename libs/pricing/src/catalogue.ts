import { calcPrice, type ModelPrice, type PriceCalculation } from '@pydantic/genai-prices';
import { type LlmCalled, MAX_MICROS, type Micros } from '@trimtab/events';
import { LRUCache } from 'lru-cache';
import { costOf } from './cost.ts';
import { type Spelling, spellings } from './names.ts';
import { publishedMultiplier } from './tiers.ts';

/** A model's standard rates at a time. */
export type Tariff = (timestamp: Micros | undefined) => ModelPrice;

/** What a service tier multiplies a call's standard cost by. */
export type Multiplier = (call: LlmCalled) => number;

/** What the price list has for a model on a service tier. */
export interface Listing {
  readonly tariff: Tariff;
  /** What the region multiplies the tariff by. */
  readonly surcharge: number;
  /** Undefined for the standard tier, and for one whose price is not known. */
  readonly multiplier: Multiplier | undefined;
}

const MINUTE_MICROS = 60_000_000;
const MAX_MINUTES = 64;
/** Stands in for a missing time: after every price change, and at noon, outside off-peak hours. */
const LATEST: Micros = MAX_MICROS + 12 * 60 * MINUTE_MICROS;

function lookUp([model, providerId]: Spelling, timestamp: Micros, priceContext?: Record<string, string>) {
  return calcPrice({}, model, { providerId, timestamp: new Date(timestamp / 1000), priceContext });
}

function tariffOf(spelling: Spelling, latest: PriceCalculation): Tariff {
  if (!Array.isArray(latest.model.prices)) return () => latest.model_price;
  // These rates depend on the date or the hour, and change on whole minutes.
  const byMinute = new LRUCache<number, ModelPrice>({
    max: MAX_MINUTES,
    memoMethod: (minute) => (lookUp(spelling, minute) ?? latest).model_price,
  });
  return (timestamp = LATEST) => byMinute.memo(timestamp - (timestamp % MINUTE_MICROS));
}

/** The list has no history of a tier's rates, so earlier calls take today's ratio to the standard rates. */
function multiplierOf(tier: string, spelling: Spelling, latest: PriceCalculation): Multiplier | undefined {
  const variant = latest.model.price_variants?.find(
    ({ when }) => (when.service_tier ?? when.processing) === tier,
  );
  const rates = variant && lookUp(spelling, LATEST, variant.when)?.model_price;
  if (rates) return (call) => costOf(call, rates) / (costOf(call, latest.model_price) || 1);
  const published = publishedMultiplier(tier, latest.provider.id, latest.model.id);
  return published === undefined ? undefined : () => published;
}

/** Searches the price list that is bundled with @pydantic/genai-prices. It is slow, so callers keep the result. */
export function findListing(model: string, provider?: string, tier?: string): Listing | undefined {
  for (const spelling of spellings(model, provider)) {
    const latest = lookUp(spelling, LATEST);
    if (!latest) continue;
    const multiplier = tier === undefined ? undefined : multiplierOf(tier, spelling, latest);
    return { tariff: tariffOf(spelling, latest), surcharge: spelling[2] ?? 1, multiplier };
  }
  return undefined;
}
