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
  [{ model: 'gpt-4o', cost_usd: 0 }, 0],
  [{ model: 'nobody-knows', cost_usd: 7 }, 7],
])('prices %j at %d', (fields, dollars) => {
  expect(createPrice()(call({ ...tokens, ...fields }))).toBeCloseTo(dollars, 9);
});

test.each([{}, { model: 'nobody-knows' }, { model: '__proto__' }, { model: 'ollama/mistral-large' }])(
  'has no price for %j',
  (fields) => expect(createPrice()(call({ ...tokens, ...fields }))).toBeUndefined(),
);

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
    'prices.m.cache is not known; the rates are prompt, completion, cached, cache_write',
  ],
])('refuses the overrides %j', (section, message) => {
  expect(() => parsePriceOverrides(section)).toThrow(new UsageError(message));
});
