/**
 * What a service tier multiplies the standard price by, where the provider publishes that and the price list does not
 * have it. The first match counts. `provider` and `model` are the price list's ids.
 */
const PUBLISHED: readonly { provider?: RegExp; model?: RegExp; tiers: Readonly<Record<string, number>> }[] = [
  { model: /claude-opus-4-[67]/, tiers: { fast: 6 } },
  { model: /claude-(?:opus-(?:4-8|5|5-5)|(?:fable|mythos)-5-2)(?:-v1:0)?$/, tiers: { fast: 2 } },
  // Priority capacity is used up at the standard rates.
  { provider: /^anthropic$/, tiers: { priority: 1 } },
  { provider: /^(?:anthropic|aws|azure|google|openai)$/, tiers: { batch: 0.5 } },
  { provider: /^(?:azure|openai)$/, model: /^(?:gpt|o\d)/, tiers: { flex: 0.5 } },
  { provider: /^google$/, model: /^gemini/, tiers: { priority: 1.8, flex: 0.5 } },
  { provider: /^aws$/, model: /^(?!.*(?:claude|gpt-\d))/, tiers: { priority: 1.75, flex: 0.5 } },
];

export function publishedMultiplier(tier: string, provider: string, model: string): number | undefined {
  const found = PUBLISHED.find(
    (row) =>
      Object.hasOwn(row.tiers, tier) &&
      row.provider?.test(provider) !== false &&
      row.model?.test(model) !== false,
  );
  return found?.tiers[tier];
}
