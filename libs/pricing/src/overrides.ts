import { isJsonObject, UsageError } from '@trimtab/events';

/** Dollars per million tokens. A cache rate that is left out is the prompt rate. */
export interface Rates {
  readonly prompt: number;
  readonly completion: number;
  readonly cached?: number;
  readonly cache_write?: number;
}

/** By model name, in any case. A name that ends in `*` covers every model that begins so. */
export type PriceOverrides = Readonly<Record<string, Rates>>;

const RATE_NAMES = ['prompt', 'completion', 'cached', 'cache_write'];
const MAX_RATE = 1e6;

function checkRates(model: string, rates: unknown): void {
  const path = `prices.${model}`;
  if (!isJsonObject(rates)) throw new UsageError(`${path} must look like { prompt: 2.5, completion: 10 }`);
  for (const name of new Set(['prompt', 'completion', ...Object.keys(rates)])) {
    if (!RATE_NAMES.includes(name))
      throw new UsageError(`${path}.${name} is not known; the rates are ${RATE_NAMES.join(', ')}`);
    const rate = rates[name];
    if (typeof rate !== 'number' || !(rate >= 0 && rate <= MAX_RATE))
      throw new UsageError(`${path}.${name} must be dollars per million tokens, from 0 to ${MAX_RATE}`);
  }
}

/** Checks the `prices:` section of trimtab.yaml. */
export function parsePriceOverrides(section: unknown): PriceOverrides {
  if (section === undefined || section === null) return {};
  if (!isJsonObject(section)) throw new UsageError('prices must map model names to their rates');
  for (const [model, rates] of Object.entries(section)) checkRates(model, rates);
  return section as unknown as PriceOverrides;
}

/** An exact name wins, then the longest pattern. */
export function findOverride(overrides: PriceOverrides, model: string): Rates | undefined {
  const wanted = model.toLowerCase();
  const entries = Object.entries(overrides).map(([name, rates]) => ({ name: name.toLowerCase(), rates }));
  const patterns = entries
    .filter(({ name }) => name.endsWith('*') && wanted.startsWith(name.slice(0, -1)))
    .sort((a, b) => b.name.length - a.name.length);
  return (entries.find(({ name }) => name === wanted) ?? patterns[0])?.rates;
}
