import { isJsonObject, UsageError } from '@trimtab/events';

/** By service tier, what it multiplies the standard cost by. */
type Tiers = Readonly<Record<string, number>>;

/** Dollars per million tokens. A cache rate that is left out is the prompt rate, or twice that for `cache_write_1h`. */
export interface Rates {
  readonly prompt: number;
  readonly completion: number;
  readonly cached?: number;
  readonly cache_write?: number;
  readonly cache_write_1h?: number;
  readonly tiers?: Tiers;
}

/**
 * By model name, in any case. A name that ends in `*` covers every model that begins so. An entry with only `tiers`
 * leaves the standard rates as they are.
 */
export type PriceOverrides = Readonly<Record<string, Rates | { readonly tiers: Tiers }>>;

const RATE_NAMES = ['prompt', 'completion', 'cached', 'cache_write', 'cache_write_1h'];
const MAX_RATE = 1e6;
const MAX_MULTIPLIER = 1000;

const isBetween0And = (max: number, value: unknown) =>
  typeof value === 'number' && value >= 0 && value <= max;

function checkTiers(path: string, tiers: unknown): void {
  if (!isJsonObject(tiers)) throw new UsageError(`${path} must look like { priority: 2, flex: 0.5 }`);
  for (const [name, multiplier] of Object.entries(tiers)) {
    if (!isBetween0And(MAX_MULTIPLIER, multiplier))
      throw new UsageError(
        `${path}.${name} must be a multiple of the standard cost, from 0 to ${MAX_MULTIPLIER}`,
      );
  }
}

function checkEntry(model: string, entry: unknown): void {
  const path = `prices.${model}`;
  if (!isJsonObject(entry)) throw new UsageError(`${path} must look like { prompt: 2.5, completion: 10 }`);
  const { tiers, ...rates } = entry;
  if (tiers !== undefined) checkTiers(`${path}.tiers`, tiers);
  if (tiers !== undefined && Object.keys(rates).length === 0) return;
  for (const name of new Set(['prompt', 'completion', ...Object.keys(rates)])) {
    if (!RATE_NAMES.includes(name))
      throw new UsageError(`${path}.${name} is not known; the keys are ${RATE_NAMES.join(', ')}, tiers`);
    if (!isBetween0And(MAX_RATE, rates[name]))
      throw new UsageError(`${path}.${name} must be dollars per million tokens, from 0 to ${MAX_RATE}`);
  }
}

/** Checks the `prices:` section of trimtab.yaml. */
export function parsePriceOverrides(section: unknown): PriceOverrides {
  if (section === undefined || section === null) return {};
  if (!isJsonObject(section)) throw new UsageError('prices must map model names to their rates');
  for (const [model, entry] of Object.entries(section)) checkEntry(model, entry);
  return section as unknown as PriceOverrides;
}

/** The entries that cover a model: an exact name first, then patterns from the longest down. */
function entriesFor(overrides: PriceOverrides, model: string): PriceOverrides[string][] {
  const wanted = model.toLowerCase();
  const entries = Object.entries(overrides).map(([name, entry]) => ({ name: name.toLowerCase(), entry }));
  const patterns = entries
    .filter(({ name }) => name.endsWith('*') && wanted.startsWith(name.slice(0, -1)))
    .sort((a, b) => b.name.length - a.name.length);
  return [...entries.filter(({ name }) => name === wanted), ...patterns].map(({ entry }) => entry);
}

export function findRates(overrides: PriceOverrides, model: string): Rates | undefined {
  return entriesFor(overrides, model).find((entry) => 'prompt' in entry);
}

export function findMultiplier(overrides: PriceOverrides, model: string, tier: string): number | undefined {
  const tiers = entriesFor(overrides, model).flatMap((entry) => Object.entries(entry.tiers ?? {}));
  return tiers.find(([name]) => name.toLowerCase() === tier)?.[1];
}
