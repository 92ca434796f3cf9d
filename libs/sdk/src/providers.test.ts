import { createAnthropic } from '@ai-sdk/anthropic';
import { createMistral } from '@ai-sdk/mistral';
import { createOpenAI } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { generateText, stepCountIs, tool } from 'ai';
import OpenAI from 'openai';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { withTrimtab } from './ai/index.ts';
import { capture } from './capture.fixture.ts';
import { ONCE_FROM_THE_FOURTH, stallsIn, strictServer } from './clients/model-server.fixture.ts';
import { withAdvice, withContext } from './index.ts';

const ASK = { role: 'user', content: 'Where is order A?' };
const NO_ORDER = 'There is no order A.';

test.each([
  ['Anthropic', (options) => createAnthropic(options)('claude-sonnet-4-5')],
  ['OpenAI Chat', (options) => createOpenAI(options).chat('gpt-4o')],
  ['OpenAI Responses', (options) => createOpenAI(options).responses('gpt-4o')],
  ['Mistral', (options) => createMistral(options)('mistral-large-latest')],
])('through the AI SDK, each request to %s begins with the one before', async (name, modelOf) => {
  const { histories, options } = await strictServer();
  const tools = { find: tool({ inputSchema: z.object({}), execute: async () => NO_ORDER }) };
  const observed = withTrimtab(capture().session, { model: modelOf(options), tools });
  const { text } = await generateText({ ...observed, messages: [ASK], stopWhen: stepCountIs(10) });
  expect(text).toBe('Sorry');
  expect(stallsIn(histories)).toEqual(ONCE_FROM_THE_FOURTH);
  if (name === 'Anthropic')
    expect(histories[3].at(-1).content.map(({ type }) => type)).toEqual(['tool_result', 'text']);
});

/** Each sends a history, and gives what the reply and its tool's result add to it. */
const CLIENTS = {
  async Messages(options, messages) {
    const { content } = await new Anthropic(options).messages.create({
      model: 'm',
      max_tokens: 10,
      messages,
    });
    const { id } = content.at(-1);
    const result = { role: 'user', content: [{ type: 'tool_result', tool_use_id: id, content: NO_ORDER }] };
    return id && [{ role: 'assistant', content }, result];
  },
  async Chat(options, messages) {
    const { message } = (await new OpenAI(options).chat.completions.create({ model: 'm', messages }))
      .choices[0];
    return (
      message.tool_calls && [
        message,
        { role: 'tool', tool_call_id: message.tool_calls[0].id, content: NO_ORDER },
      ]
    );
  },
  async Responses(options, input) {
    const [item] = (await new OpenAI(options).responses.create({ model: 'm', input })).output;
    return item.call_id && [item, { type: 'function_call_output', call_id: item.call_id, output: NO_ORDER }];
  },
};

test.each(Object.keys(CLIENTS))('withAdvice keeps a history of the %s API whole', async (api) => {
  const { histories, options } = await strictServer();
  const { session } = capture();
  for (let history = [ASK], more = []; more; history = [...history, ...(more || [])]) {
    history = withAdvice(history, await session.advice());
    more = await CLIENTS[api](options, history);
    session.toolInvoked({ name: 'find', params: { id: 'A' }, output: NO_ORDER });
  }
  expect(stallsIn(histories)).toEqual(ONCE_FROM_THE_FOURTH);
});

test.each([
  ['Messages', 'the history was changed'],
  ['Chat', 'user after tool'],
])('the same server refuses withContext on the %s API', async (api, reason) => {
  const { options } = await strictServer();
  const { session } = capture();
  async function run() {
    for (let history = [ASK], more = []; more; history = [...history, ...(more || [])]) {
      more = await CLIENTS[api](options, withContext(history, await session.context()));
      session.toolInvoked({ name: 'find', params: { id: 'A' }, output: NO_ORDER });
    }
  }
  await expect(run()).rejects.toThrow(reason);
});
