import { calcPrice, waitForUpdate } from '@pydantic/genai-prices';
import { parseEvent, UsageError } from '@trimtab/events';
import { expect, test, vi } from 'vitest';
import { createPrice, parsePriceOverrides } from './index.ts';

const call = (fields) =>
  parseEvent({ type: 'llm_called', session_id: 's', ...fields }, { eventId: () => 'e' });
const tokens = { prompt_tokens: 100_000, completion_tokens: 10_000, timestamp: '2026-01-05T10:00:00Z' };

test("agrees with the price library's own sum for every model that it lists", async () => {
  const price = createPrice();
  const wrong = [];
  let compared = 0;
  for (const provider of await waitForUpdate()) {
    for (const { id: model } of provider.models) {
      for (const [prompt, timestamp] of [
        [3000, '2025-03-01T03:00:00Z'],
        [900_000, '2026-11-05T18:00:00Z'],
      ]) {
        const usage = {
          input_tokens: prompt,
          output_tokens: 500,
          cache_read_tokens: 1000,
          cache_write_tokens: 700,
          output_reasoning_tokens: 200,
        };
        const theirs = calcPrice(usage, model, { providerId: provider.id, timestamp: new Date(timestamp) });
        const ours = price(
          call({
            model,
            provider: provider.id,
            timestamp,
            prompt_tokens: prompt,
            completion_tokens: 500,
            cached_tokens: 1000,
            cache_write_tokens: 700,
            reasoning_tokens: 200,
          }),
        );
        if (!theirs) continue;
        compared++;
        if (!(Math.abs(ours - theirs.total_price) < 1e-9))
          wrong.push([provider.id, model, ours, theirs.total_price]);
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(compared).toBeGreaterThan(1000);
});

test.each([
  [{ model: 'gpt-4o' }, 0.35],
  [{ model: 'GPT-4o-2024-08-06' }, 0.35],
  [{ model: 'openai/gpt-4o' }, 0.35],
  [{ model: 'my-gateway/gpt-4o', provider: 'my-gateway' }, 0.35],
  [{ model: 'gpt-4o', provider: 'openai.responses' }, 0.35],
  [{ model: 'gpt-4o', cached_tokens: 80_000 }, 0.25],
  [{ model: 'gpt-4o', cached_tokens: 200_000 }, 0.6],
  [{ model: 'anthropic:claude-3-5-sonnet-20241022', cache_write_tokens: 100_000 }, 0.525],
  [{ model: 'claude-sonnet-4-6', cache_write_tokens: 100_000, cache_write_1h_tokens: 40_000 }, 0.615],
  [{ model: 'claude-sonnet-4@20250514', cache_write_1h_tokens: 100_000 }, 0.75],
  [{ model: 'claude-opus-4-6', inference_geo: 'us' }, 0.825],
  [{ model: 'claude-opus-4-6', service_tier: 'batch', web_search_requests: 2 }, 0.395],
  [{ model: 'gpt-4o', cost_usd: 0 }, 0],
  [{ model: 'nobody-knows', cost_usd: 7 }, 7],
])('prices %j at %d', (fields, dollars) => {
  expect(createPrice()(call({ ...tokens, ...fields }))).toBeCloseTo(dollars, 9);
});

test("agrees with the price library's own sum on every tier and one-hour rate that it lists", async () => {
  const price = createPrice();
  const timestamp = '2026-12-01T12:00:00Z';
  const wrong = [];
  let compared = 0;
  for (const { id: provider, models } of await waitForUpdate()) {
    for (const { id: model, price_variants = [] } of models) {
      for (const { when } of price_variants.filter(({ when }) => when.service_tier ?? when.processing)) {
        const forAnHour = provider === 'anthropic' ? 300 : undefined;
        const cache = { cache_write_tokens: 700, cache_write_1h_tokens: forAnHour };
        const usage = { input_tokens: 3000, output_tokens: 500, cache_read_tokens: 1000, ...cache };
        const options = { providerId: provider, timestamp: new Date(timestamp), priceContext: when };
        const theirs = calcPrice(usage, model, options)?.total_price;
        const counts = { prompt_tokens: 3000, completion_tokens: 500, cached_tokens: 1000, ...cache };
        const service_tier = when.service_tier ?? when.processing;
        const ours = price(call({ model, provider, timestamp, service_tier, ...counts }));
        if (theirs === undefined) continue;
        compared++;
        if (!(Math.abs(ours - theirs) < 1e-9)) wrong.push([provider, model, service_tier, ours, theirs]);
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(compared).toBeGreaterThan(100);
});

test.each([
  ['claude-opus-4-6', 'fast', 6],
  ['claude-opus-4-7[1m]', 'fast', 6],
  ['claude-opus-4-8', 'fast', 2],
  ['claude-opus-5', 'fast', 2],
  ['claude-sonnet-4-6', 'batch', 0.5],
  ['claude-3-5-sonnet-20241022', 'batch', 0.5],
  ['claude-sonnet-4-6', 'priority', 1],
  ['gpt-5', 'priority', 2],
  ['gpt-5.5', 'fast', 2.5],
  ['gpt-5', 'flex', 0.5],
  ['gpt-5', 'default', 1],
  ['gemini-2.5-pro', 'ON_DEMAND_PRIORITY', 1.8],
  ['gemini-2.5-flash', 'flex', 0.5],
  ['gemini-2.5-flash', 'ON_DEMAND', 1],
  ['us.amazon.nova-pro-v1:0', 'priority', 1.75],
  ['amazon.nova-pro-v1:0', 'flex', 0.5],
])(
  '%s on the tier %s costs %d times the standard, also before the list had the tier',
  (model, tier, times) => {
    const of = (service_tier) => createPrice()(call({ ...tokens, model, service_tier }));
    expect(of(tier) / of(undefined)).toBeCloseTo(times, 9);
  },
);

test.each([
  ['us.anthropic.claude-sonnet-4-6', undefined, 0.495],
  ['us.anthropic.claude-sonnet-4-6', 'anthropic', 0.495],
  ['ca.anthropic.claude-sonnet-4-6', undefined, 0.495],
  ['anthropic.claude-sonnet-4-5-20250929-v1:0', undefined, 0.495],
  ['global.anthropic.claude-sonnet-4-5-20250929-v1:0[1m]', undefined, 0.45],
  ['bedrock/converse/global.anthropic.claude-sonnet-4-6', undefined, 0.45],
  ['arn:aws:bedrock:eu-west-1:111122223333:inference-profile/eu.anthropic.claude-sonnet-4-6', 'aws', 0.495],
  ['arn:aws:bedrock:us-east-1::foundation-model/amazon.nova-pro-v1:0', undefined, 0.112],
  ['us-gov.anthropic.claude-sonnet-4-5-20250929-v1:0', undefined, 0.54],
  ['apac.amazon.nova-pro-v1:0', undefined, 0.112],
  ['claude-sonnet-4-5@20250929', undefined, 0.45],
  ['claude-haiku-4-5@20251001', 'anthropic', 0.15],
  ['projects/p/locations/global/publishers/anthropic/models/claude-opus-4-6@default', undefined, 0.75],
  ['publishers/google/models/gemini-2.5-pro', undefined, 0.225],
  ['models/gemini-2.5-pro', undefined, 0.225],
])("prices the cloud's name %s, from the provider %s, at %d", (model, provider, dollars) => {
  expect(createPrice()(call({ ...tokens, model, provider }))).toBeCloseTo(dollars, 9);
});

test.each([
  {},
  { model: 'gpt-5', service_tier: 'scale' },
  { model: 'gpt-5', service_tier: 'constructor' },
  { model: 'claude-sonnet-4-6', service_tier: 'fast' },
  { model: 'arn:aws:bedrock:us-east-1:111122223333:application-inference-profile/a1b2c3' },
  { model: 'nobody-knows' },
  { model: '__proto__' },
  { model: 'ollama/mistral-large' },
])('has no price for %j', (fields) => expect(createPrice()(call({ ...tokens, ...fields }))).toBeUndefined());

test('prices by the time of the call, and an untimed one whatever the clock says', (ctx) => {
  vi.useFakeTimers({ now: new Date('2025-05-01') });
  ctx.onTestFinished(() => vi.useRealTimers());
  const at = (timestamp) => createPrice()(call({ model: 'o3', prompt_tokens: 1e6, timestamp }));
  expect([at('2025-05-01'), at('2025-07-01'), at(undefined)]).toEqual([10, 2, 2]);
});

test('takes an exact override, then the longest pattern, before the list', () => {
  const price = createPrice(
    parsePriceOverrides({
      'gpt-*': { prompt: 1, completion: 0 },
      'gpt-4*': { prompt: 2, completion: 0, cached: 0 },
      'GPT-4o': { prompt: 3, completion: 0 },
    }),
  );
  const of = (model) => price(call({ model, prompt_tokens: 2e6, cached_tokens: 1e6 }));
  expect(['gpt-5', 'gpt-4.1', 'gpt-4o'].map(of)).toEqual([2, 2, 6]);
});

test("takes a tier's multiplier from the overrides, then from the list, and guesses none", () => {
  const price = createPrice(
    parsePriceOverrides({
      'gpt-5': { prompt: 1, completion: 0, cache_write_1h: 5 },
      'gpt-*': { tiers: { Scale: 3 } },
      mine: { prompt: 1, completion: 0 },
      free: { prompt: 0, completion: 0 },
    }),
  );
  const of = (model, service_tier, more = {}) =>
    price(call({ model, service_tier, prompt_tokens: 1e6, ...more }));
  expect([of('gpt-5', 'scale'), of('gpt-5', 'flex'), of('gpt-4o', 'scale')]).toEqual([3, 0.5, 7.5]);
  expect([of('mine', 'flex'), of('free', 'flex')]).toEqual([undefined, 0]);
  const hour = { cache_write_1h_tokens: 1e6 };
  expect([of('gpt-5', undefined, hour), of('mine', undefined, hour)]).toEqual([5, 2]);
});

test.each([
  [[], 'prices must map model names to their rates'],
  [{ m: 3 }, 'prices.m must look like { prompt: 2.5, completion: 10 }'],
  [{ m: { prompt: 1 } }, 'prices.m.completion must be dollars per million tokens, from 0 to 1000000'],
  [
    { m: { prompt: -1, completion: 1 } },
    'prices.m.prompt must be dollars per million tokens, from 0 to 1000000',
  ],
  [
    { m: { prompt: 1, completion: 1, cache: 1 } },
    'prices.m.cache is not known; the keys are prompt, completion, cached, cache_write, cache_write_1h, tiers',
  ],
  [{ m: { tiers: 2 } }, 'prices.m.tiers must look like { priority: 2, flex: 0.5 }'],
  [
    { m: { tiers: { fast: '2x' } } },
    'prices.m.tiers.fast must be a multiple of the standard cost, from 0 to 1000',
  ],
  [{ m: { cached: 1, tiers: {} } }, 'prices.m.prompt must be dollars per million tokens, from 0 to 1000000'],
])('refuses the overrides %j', (section, message) => {
  expect(() => parsePriceOverrides(section)).toThrow(new UsageError(message));
});
