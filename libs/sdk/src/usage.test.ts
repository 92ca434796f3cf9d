import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAI } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { generateText, streamText } from 'ai';
import OpenAI from 'openai';
import { describe, expect, test } from 'vitest';
import { withTrimtab } from './ai/index.ts';
import { usageOf } from './ai/usage.ts';
import { capture } from './capture.fixture.ts';
import { strictServer, USAGE } from './clients/model-server.fixture.ts';
import { wrapAnthropic, wrapOpenAI } from './index.ts';

const messages = [{ role: 'user', content: 'Hello' }];

async function drain(reply) {
  for await (const _ of reply[Symbol.asyncIterator] ? reply : []);
}

async function viaAiSdk(session, inner, stream, providerOptions = undefined) {
  const { model } = withTrimtab(session, { model: inner, tools: {} });
  const request = { model, messages, providerOptions, maxOutputTokens: 10 };
  await (stream ? streamText(request).consumeStream() : generateText(request));
}

const WAYS = {
  messages: {
    wrapper: async (session, options, stream, model) =>
      drain(
        await wrapAnthropic(session, new Anthropic(options)).messages.create({
          model,
          max_tokens: 9,
          messages,
          stream,
        }),
      ),
    'AI SDK': (session, options, stream, model) => viaAiSdk(session, createAnthropic(options)(model), stream),
  },
  chat: {
    wrapper: async (session, options, stream, model) =>
      drain(
        await wrapOpenAI(session, new OpenAI(options)).chat.completions.create({ model, messages, stream }),
      ),
    'AI SDK': (session, options, stream, model, serviceTier) =>
      viaAiSdk(session, createOpenAI(options).chat(model), stream, { openai: { serviceTier } }),
  },
  responses: {
    wrapper: async (session, options, stream, model) =>
      drain(
        await wrapOpenAI(session, new OpenAI(options)).responses.create({ model, input: 'Hello', stream }),
      ),
    'AI SDK': (session, options, stream, model, serviceTier) =>
      viaAiSdk(session, createOpenAI(options).responses(model), stream, { openai: { serviceTier } }),
  },
};

describe.each([
  ['wrapper', false],
  ['wrapper', true],
  ['AI SDK', false],
  ['AI SDK', true],
])('by the %s, streamed: %s', (way, stream) => {
  async function callsOf(api, extra, model = 'gpt-5', tier = undefined) {
    const { session, events } = capture();
    const { options } = await strictServer(extra);
    await WAYS[api][way](session, options, stream, model, tier);
    return events.filter(({ type }) => type === 'llm_called');
  }

  test("Anthropic's one-hour writes, fast mode, region, advisor and compaction", async () => {
    const own = { input_tokens: 30, cache_read_input_tokens: 60, cache_creation_input_tokens: 10 };
    const usage = {
      cache_creation: { ephemeral_5m_input_tokens: 3, ephemeral_1h_input_tokens: 7 },
      speed: 'fast',
      service_tier: 'standard',
      inference_geo: 'us',
      iterations: [
        { type: 'compaction', input_tokens: 5000, output_tokens: 50 },
        { type: 'advisor_message', model: 'adviser', input_tokens: 800, output_tokens: 40 },
        { type: 'message', ...own, output_tokens: 9 },
      ],
    };
    const calls = await callsOf('messages', { usage }, 'claude-opus-5');
    expect(calls).toMatchObject([
      {
        model: 'served',
        prompt_tokens: 100,
        completion_tokens: 9,
        cache_write_1h_tokens: 7,
        inference_geo: 'us',
      },
      { model: 'served', prompt_tokens: 5000, completion_tokens: 50, sub_call: true },
      { model: 'adviser', prompt_tokens: 800, completion_tokens: 40, sub_call: true },
    ]);
    expect(calls.map(({ service_tier }) => service_tier)).toEqual(['fast', 'fast', undefined]);
  });

  test("Anthropic's counts, where a stream ends with nulls", async () => {
    expect(await callsOf('messages', {})).toMatchObject([USAGE]);
  });

  test("Bedrock's name for a model that answers under Anthropic's", async () => {
    const model = 'us.anthropic.claude-sonnet-4-6';
    expect(await callsOf('messages', { head: { model: 'claude-sonnet-4-6' } }, model)).toMatchObject([
      { model },
    ]);
  });

  test.each(['chat', 'responses'])("OpenAI's tier, by %s", async (api) => {
    const calls = await callsOf(api, { head: { service_tier: 'flex' } }, 'gpt-5', 'flex');
    expect(calls).toMatchObject([{ service_tier: 'flex' }]);
  });

  test('the tier that served a response, not the one that it asked for', async () => {
    const calls = await callsOf('responses', { head: { service_tier: 'default' } }, 'gpt-5', 'priority');
    expect(calls.map(({ service_tier }) => service_tier)).toEqual([undefined]);
  });

  test.each([undefined, { reasoning_tokens: 500 }])(
    'thinking that the completion tokens leave out, with the details %j',
    async (completion_tokens_details) => {
      const calls = await callsOf('chat', { usage: { total_tokens: 609, completion_tokens_details } });
      expect(calls).toMatchObject([{ prompt_tokens: 100, completion_tokens: 509, reasoning_tokens: 500 }]);
    },
  );
});

test.each([
  [{ trafficType: 'ON_DEMAND_FLEX' }, {}, { service_tier: 'flex' }],
  [
    { cacheDetails: [{ ttl: '1h', inputTokens: 7 }] },
    { bedrock: { serviceTier: { type: 'priority' } } },
    { service_tier: 'priority', cache_write_1h_tokens: 7 },
  ],
])("the AI SDK's Vertex AI and Bedrock usage %j", (raw, providerMetadata, fields) => {
  expect(usageOf({ usage: { raw }, providerMetadata }, undefined).own).toMatchObject(fields);
});
