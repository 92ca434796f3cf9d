import { serviceTier } from '@trimtab/events/service-tier';
import * as pick from '../pick.ts';
import { anthropicSubCalls, anthropicUsage, inclusive, type Usage } from '../usage.ts';
import { find } from './attribute-names.ts';
import type { Attributes } from './values.ts';

/** An attribute's JSON, which is parsed only if it has this word: a whole reply may ride along in it. */
function objectWith(word: RegExp, value: Attributes[string]) {
  return pick.object(typeof value === 'string' && !word.test(value) ? undefined : pick.unpacked(value));
}

/** Gemini bills its thinking as output, but counts it apart. Many instrumentations pass on only the rest. */
function thinkingLeftOut(attributes: Attributes, usage: Usage, total: number | undefined): number {
  const { prompt_tokens = 0, completion_tokens = 0, reasoning_tokens } = usage;
  const missing = total === undefined ? undefined : total - prompt_tokens - completion_tokens;
  const raw = pick.object(
    objectWith(/thoughts_token_count/, attributes['gcp.vertex.agent.llm_response']).usage_metadata,
  );
  if (raw.thoughts_token_count !== undefined)
    return pick.count(raw.candidates_token_count ?? 0) === completion_tokens
      ? (pick.count(raw.thoughts_token_count) ?? 0)
      : 0;
  const stated = pick.count(find(attributes, 'thinking'));
  if (stated !== undefined) return missing === 0 ? 0 : stated;
  const isGemini = /gemini|gemma/i.test(pick.text(find(attributes, 'model')));
  return isGemini && !reasoning_tokens && usage.prompt_tokens !== undefined ? Math.max(0, missing ?? 0) : 0;
}

function tierOf(attributes: Attributes, openAiTier: unknown): string | undefined {
  const served =
    find(attributes, 'tier') ??
    openAiTier ??
    objectWith(/service_tier/, attributes['output.value']).service_tier;
  const asked = objectWith(/"(?:speed|service_tier)"/, attributes['llm.invocation_parameters']);
  return serviceTier(
    find(attributes, 'speed') ?? asked.speed,
    served ?? find(attributes, 'askedTier') ?? asked.service_tier,
  );
}

export function usageOf(attributes: Attributes): Usage {
  const providers = pick.object(pick.unpacked(attributes['ai.response.providerMetadata']));
  const usage = {
    prompt_tokens: pick.count(find(attributes, 'input')),
    completion_tokens: pick.count(find(attributes, 'output')),
    cached_tokens: pick.count(find(attributes, 'cacheRead')),
    cache_write_tokens: pick.count(find(attributes, 'cacheWrite')),
    cache_write_1h_tokens: pick.count(find(attributes, 'cacheWrite1h')) || undefined,
    reasoning_tokens: pick.count(find(attributes, 'reasoning') ?? find(attributes, 'thinking')),
    service_tier: tierOf(attributes, pick.object(providers.openai).serviceTier),
    cost_usd: pick.amount(find(attributes, 'cost')),
  };
  // The provider's own figures may ride along. They have the split of the cache writes, and they settle whether the
  // input count holds the cache: AI SDK 4 and 5 leave it out, under the name that 6 uses for the sum.
  const anthropic = pick.object(providers.anthropic);
  const raw = pick.object(
    anthropic.usage ??
      (anthropic.cacheReadInputTokens === undefined
        ? objectWith(/ephemeral_1h_input_tokens|"iterations"/, attributes['output.value']).usage
        : {
            input_tokens: usage.prompt_tokens,
            cache_read_input_tokens: anthropic.cacheReadInputTokens,
            cache_creation_input_tokens: anthropic.cacheCreationInputTokens,
          }),
  );
  if (raw.input_tokens !== undefined) {
    const own = anthropicUsage(raw);
    const service_tier = own.service_tier ?? usage.service_tier;
    // The AI SDK adds a compaction's tokens to the reply's, and here it is a call of its own.
    const completion_tokens =
      anthropicSubCalls(raw).length > 0 ? own.completion_tokens : usage.completion_tokens;
    return { ...usage, ...own, completion_tokens, service_tier };
  }
  const total = pick.count(find(attributes, 'total'));
  const thinking = thinkingLeftOut(attributes, usage, total);
  if (thinking === 0) return inclusive(usage, total);
  return inclusive({
    ...usage,
    completion_tokens: (usage.completion_tokens ?? 0) + thinking,
    reasoning_tokens: thinking,
  });
}

/** An advisor's calls and the like, where Anthropic's own figures ride along. */
export function subCallsOf(attributes: Attributes) {
  const { anthropic } = objectWith(/"iterations"/, attributes['ai.response.providerMetadata']);
  const usage = pick.object(anthropic).usage ?? objectWith(/"iterations"/, attributes['output.value']).usage;
  return anthropicSubCalls(pick.object(usage));
}
