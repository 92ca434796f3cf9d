// The hook loads this before an agent's every step, so it imports nothing.

const STANDARD = new Set(['', 'standard', 'standard_only', 'default', 'auto', 'on_demand', 'unspecified']);
/** Vertex AI writes ON_DEMAND_FLEX, and the Gemini API SERVICE_TIER_FLEX. */
const PREFIX = /^(?:on_demand|service_tier|traffic_type)_/;
const MAX_LENGTH = 64;

/**
 * A provider's name for a service tier, as llm_called has it: undefined for the standard tier. A name that is not
 * known is kept, so that the call is not priced as a standard one. Of several values, the first other tier wins.
 */
export function serviceTier(...values: readonly unknown[]): string | undefined {
  for (const value of values) {
    if (typeof value !== 'string') continue;
    const name = value.slice(0, MAX_LENGTH).trim().toLowerCase().replace(PREFIX, '');
    if (!STANDARD.has(name)) return name;
  }
  return undefined;
}
