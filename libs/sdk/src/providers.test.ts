import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { createAnthropic } from '@ai-sdk/anthropic';
import { createMistral } from '@ai-sdk/mistral';
import { createOpenAI } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { generateText, stepCountIs, tool } from 'ai';
import OpenAI from 'openai';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { withTrimtab } from './ai/index.ts';
import { capture } from './capture.fixture.ts';
import { withAdvice, withContext } from './index.ts';

// The real clients, against a server that is as strict about the history as the strictest providers are.

const CALLS = 5;
const ASK = { role: 'user', content: 'Where is order A?' };
const NO_ORDER = 'There is no order A.';

const chatReply = (id) => ({
  id: 'r',
  object: 'chat.completion',
  created: 1,
  model: 'm',
  usage: { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 },
  choices: [
    {
      index: 0,
      finish_reason: id ? 'tool_calls' : 'stop',
      message: id
        ? {
            role: 'assistant',
            content: '',
            tool_calls: [{ id, type: 'function', function: { name: 'find', arguments: '{}' } }],
          }
        : { role: 'assistant', content: 'Sorry' },
    },
  ],
});
const messagesReply = (id) => ({
  id: 'r',
  type: 'message',
  role: 'assistant',
  model: 'm',
  stop_reason: id ? 'tool_use' : 'end_turn',
  usage: { input_tokens: 1, output_tokens: 1 },
  content: [
    { type: 'thinking', thinking: 'Hm', signature: 'signed' },
    id ? { type: 'tool_use', id, name: 'find', input: {} } : { type: 'text', text: 'Sorry' },
  ],
});
const responsesReply = (id) => ({
  id: 'r',
  created_at: 1,
  model: 'm',
  usage: { input_tokens: 1, output_tokens: 1 },
  output: [
    id
      ? { type: 'function_call', id: `fc_${id}`, call_id: id, name: 'find', arguments: '{}' }
      : {
          type: 'message',
          id: 'm',
          role: 'assistant',
          content: [{ type: 'output_text', text: 'Sorry', annotations: [] }],
        },
  ],
});
const REPLIES = { '/chat/completions': chatReply, '/messages': messagesReply, '/responses': responsesReply };

function refusalOf(history, before) {
  if (JSON.stringify(history.slice(0, before.length)) !== JSON.stringify(before))
    return 'the history was changed';
  if (history.some(({ role }, at) => role === 'user' && history[at - 1]?.role === 'tool'))
    return 'user after tool';
  return undefined;
}

async function strictServer() {
  const histories = [];
  const server = createServer(async (request, response) => {
    const body = await json(request);
    const history = body.messages ?? body.input;
    const message = refusalOf(history, histories.at(-1) ?? []);
    const step = histories.push(history);
    const reply = REPLIES[request.url.replace('/v1', '')](step <= CALLS && `call0000${step}`);
    response.writeHead(message ? 400 : 200, { 'content-type': 'application/json' });
    response.end(
      JSON.stringify(message ? { type: 'error', error: { type: 'invalid_request_error', message } } : reply),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return { histories, options: { baseURL: `http://127.0.0.1:${server.address().port}`, apiKey: 'none' } };
}

function expectStallOnceAtFourthPrompt(histories) {
  const stalls = (value) => JSON.stringify(value).split('### Stall').length - 1;
  expect(histories.map(stalls)).toEqual([0, 0, 0, 1, 1, 1]);
  expect(stalls(histories[3].at(-1))).toBe(1);
}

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
  expectStallOnceAtFourthPrompt(histories);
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
  expectStallOnceAtFourthPrompt(histories);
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
