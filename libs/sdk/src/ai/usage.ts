import { serviceTier } from '@trimtab/events/service-tier';
import { anthropicSubCalls, anthropicUsage, chatUsage, type Usage } from '@trimtab/formats/usage';
import { numberOf, objectOf, objectsIn } from '../clients/api.ts';
import type { Generated } from './types.ts';

/** Bedrock writes a tier as `{ type }`, and the others as text. */
const tiersIn = (byProvider: unknown) =>
  Object.values(objectOf(byProvider)).map((own) => {
    const { serviceTier: tier } = objectOf(own);
    return objectOf(tier).type ?? tier;
  });

/** The tier that a call asks for. Of a chat completion, the AI SDK does not pass on the one that served it. */
export const requestedTier = (providerOptions: unknown) => serviceTier(...tiersIn(providerOptions));

/** The AI SDK's own counts leave out some of what is billed, so the provider's are read where it passes them on. */
export function usageOf(
  { usage, providerMetadata }: Pick<Generated, 'usage' | 'providerMetadata'>,
  requested: string | undefined,
): { own: Usage; subCalls: ReturnType<typeof anthropicSubCalls> } {
  const raw = objectOf(usage?.raw);
  if ('input_tokens' in raw && ('cache_read_input_tokens' in raw || 'iterations' in raw)) {
    // A stream's last event sets a count that has not changed to null. `noCache` includes a compaction's input.
    const whole = {
      ...raw,
      input_tokens:
        raw.input_tokens ?? (objectsIn(raw.iterations).length > 0 ? 0 : usage.inputTokens?.noCache),
      cache_read_input_tokens: usage.inputTokens?.cacheRead,
      cache_creation_input_tokens: usage.inputTokens?.cacheWrite,
    };
    return { own: anthropicUsage(whole), subCalls: anthropicSubCalls(whole) };
  }
  const stated = [...tiersIn(providerMetadata), raw.serviceTier, raw.trafficType, raw.service_tier];
  const served = stated.filter((tier) => typeof tier === 'string');
  const forAnHour = objectsIn(raw.cacheDetails).find(({ ttl }) => ttl === '1h')?.inputTokens;
  const chat = 'prompt_tokens' in raw ? chatUsage(raw) : {};
  const own = {
    prompt_tokens: usage?.inputTokens?.total,
    cached_tokens: usage?.inputTokens?.cacheRead,
    cache_write_tokens: usage?.inputTokens?.cacheWrite,
    cache_write_1h_tokens: numberOf(forAnHour) ?? chat.cache_write_1h_tokens,
    completion_tokens: chat.completion_tokens ?? usage?.outputTokens?.total,
    reasoning_tokens: chat.reasoning_tokens ?? usage?.outputTokens?.reasoning,
    cost_usd: chat.cost_usd,
    service_tier: served.length > 0 ? serviceTier(...served) : requested,
  };
  return { own, subCalls: [] };
}
