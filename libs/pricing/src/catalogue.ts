import { calcPrice, type ModelPrice, type PriceCalculation } from '@pydantic/genai-prices';
import { MAX_MICROS, type Micros } from '@trimtab/events';
import { LRUCache } from 'lru-cache';

/** A model's rates at a time. */
export type Tariff = (timestamp: Micros | undefined) => ModelPrice;

const MINUTE_MICROS = 60_000_000;
const MAX_MINUTES = 64;
/** Stands in for a missing time: after every price change, and at noon, outside off-peak hours. */
const LATEST: Micros = MAX_MICROS + 12 * 60 * MINUTE_MICROS;

/** Models that run on the user's own machine have no list price, whatever they are called. */
const SELF_HOSTED = /^(ollama|vllm|hosted_vllm|lm_?studio|llama\.?cpp)/i;

function lookUp(model: string, providerId: string | undefined, timestamp: Micros): PriceCalculation | null {
  return calcPrice({}, model, { providerId, timestamp: new Date(timestamp / 1000) });
}

/** Gateways spell a model `provider/model` or `provider:model`, and SDKs a provider `openai.responses`. */
function spellings(model: string, provider: string | undefined): [string, string | undefined][] {
  const [, prefix, rest = model] = /^([\w.-]+)[/:](.+)$/.exec(model) ?? [];
  if (SELF_HOSTED.test(provider ?? prefix ?? '')) return [];
  return [
    [model, provider],
    [model, provider?.split('.')[0]],
    [rest, prefix],
    [model, undefined],
    [model.slice(model.lastIndexOf('/') + 1), undefined],
  ];
}

/** Searches the price list that is bundled with @pydantic/genai-prices. It is slow, so callers keep the result. */
export function findTariff(model: string, provider: string | undefined): Tariff | undefined {
  for (const [name, providerId] of spellings(model, provider)) {
    const latest = lookUp(name, providerId, LATEST);
    if (!latest) continue;
    if (!Array.isArray(latest.model.prices)) return () => latest.model_price;
    // These rates depend on the date or the hour, and change on whole minutes.
    const byMinute = new LRUCache<number, ModelPrice>({
      max: MAX_MINUTES,
      memoMethod: (minute) => (lookUp(name, providerId, minute) ?? latest).model_price,
    });
    return (timestamp = LATEST) => byMinute.memo(timestamp - (timestamp % MINUTE_MICROS));
  }
  return undefined;
}
