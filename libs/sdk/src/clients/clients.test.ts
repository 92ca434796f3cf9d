import { once } from 'node:events';
import { createServer } from 'node:net';
import Anthropic from '@anthropic-ai/sdk';
import OpenAI, { AzureOpenAI } from 'openai';
import { describe, expect, test } from 'vitest';
import { capture } from '../capture.fixture.ts';
import { Trimtab, wrapAnthropic, wrapOpenAI } from '../index.ts';
import { CALLS, ONCE_FROM_THE_FOURTH, stallsIn, strictServer, USAGE } from './model-server.fixture.ts';

const TASK = 'Where is order A?';
const ASK = { role: 'user', content: TASK };
const NO_ORDER = 'There is no order A.';

/** Each is an agent's loop, written as for a client that is not wrapped. */
async function chatLoop(client, stream) {
  for (const messages = [{ role: 'system', content: 'Be brief' }, ASK]; ; ) {
    const request = { model: 'm', messages };
    const { completions } = client.chat;
    const reply = await (stream
      ? completions.stream(request).finalChatCompletion()
      : completions.create(request));
    const { message } = reply.choices[0];
    if (!message.tool_calls?.length) return message.content;
    messages.push(message, { role: 'tool', tool_call_id: message.tool_calls[0].id, content: NO_ORDER });
  }
}

const respond = (client, stream, request) =>
  stream ? client.responses.stream(request).finalResponse() : client.responses.create(request);
const outputFor = ({ call_id }) => ({ type: 'function_call_output', call_id, output: NO_ORDER });

async function responsesLoop(client, stream) {
  for (const input = [ASK]; ; ) {
    const [item] = (await respond(client, stream, { model: 'm', instructions: 'Be brief', input })).output;
    if (!item.call_id) return item.content[0].text;
    input.push(item, outputFor(item));
  }
}

async function storedLoop(client, stream) {
  for (let request = { input: TASK }; ; ) {
    const { id, output } = await respond(client, stream, {
      model: 'm',
      instructions: 'Be brief',
      ...request,
    });
    if (!output[0].call_id) return output[0].content[0].text;
    request = { previous_response_id: id, input: [outputFor(output[0])] };
  }
}

async function messagesLoop(client, stream) {
  for (const messages = [ASK]; ; ) {
    const request = { model: 'm', max_tokens: 10, system: 'Be brief', messages };
    const { content } = await (stream
      ? client.messages.stream(request).finalMessage()
      : client.messages.create(request));
    const { id, text } = content.at(-1);
    if (!id) return text;
    const result = { type: 'tool_result', tool_use_id: id, content: NO_ORDER };
    messages.push({ role: 'assistant', content }, { role: 'user', content: [result] });
  }
}

const openAI = (session, options, more) => wrapOpenAI(session, new OpenAI(options), more);
const anthropic = (session, options) => wrapAnthropic(session, new Anthropic(options));
const azure = (session, { baseURL, apiKey }) =>
  wrapOpenAI(session, new AzureOpenAI({ endpoint: baseURL, apiKey, apiVersion: '1', deployment: 'd' }));
const ofType = (events, type) => events.filter((event) => event.type === type);

describe.each([
  ['Chat Completions', openAI, chatLoop],
  ['Chat Completions on Azure', azure, chatLoop],
  ['Responses', openAI, responsesLoop],
  ['Responses with a stored history', openAI, storedLoop],
  ['Messages', anthropic, messagesLoop],
])('%s', (_api, wrap, loop) => {
  test.each([false, true])(
    'the run is recorded, and its Stall stays in place (streamed: %s)',
    async (stream) => {
      const { histories, options } = await strictServer();
      const { session, events, calls, problems } = capture();
      expect(await loop(wrap(session, options), stream)).toBe('Sorry');
      expect(stallsIn(histories)).toEqual(ONCE_FROM_THE_FOURTH);
      expect(ofType(events, 'llm_called')).toMatchObject(
        Array(CALLS + 1).fill({ model: 'served', ...USAGE }),
      );
      expect(calls()).toMatchObject(
        [1, 2, 3, 4, 5].map((iteration) => ({
          name: 'find',
          params: { id: 'A' },
          output: NO_ORDER,
          iteration,
        })),
      );
      expect(ofType(events, 'message').map(({ role, content }) => [role, content])).toEqual([
        ['system', 'Be brief'],
        ['user', TASK],
        ['assistant', 'Sorry'],
      ]);
      expect(problems).toEqual([]);
    },
  );

  test('a request that is retried counts once, also where every call has the same id', async () => {
    let requests = 0;
    const refuse = () => (requests++ % 2 === 0 ? [529, 'overloaded'] : undefined);
    const { histories, options } = await strictServer({ refuse, callId: () => 'call_0' });
    const { session, events, calls } = capture();
    await loop(wrap(session, options), false);
    expect(stallsIn(histories)).toEqual(ONCE_FROM_THE_FOURTH);
    expect([calls().length, ofType(events, 'message').length]).toEqual([CALLS, 3]);
    expect(ofType(events, 'error_raised').map(({ error }) => error)).toEqual(
      Array(CALLS + 1).fill(expect.stringMatching(/^529 .*overloaded/)),
    );
  });

  test('the run ends as usual while Trimtab is down', async () => {
    const { histories, options } = await strictServer();
    const stopped = createServer().listen(0, '127.0.0.1');
    await once(stopped, 'listening');
    const url = `http://127.0.0.1:${stopped.address().port}`;
    stopped.close();
    await using trimtab = new Trimtab({ url, flushTimeoutMs: 1, onProblem() {} });
    expect(await loop(wrap(trimtab.session(), options), true)).toBe('Sorry');
    expect(stallsIn(histories).inEach).toEqual([0, 0, 0, 0, 0, 0]);
  });
});

test("the client's own tool runner works, its fetch is kept, and the original is not recorded", async () => {
  const { histories, options } = await strictServer();
  const { session, events, calls } = capture();
  let fetched = 0;
  const original = new OpenAI({ ...options, fetch: (...args) => ++fetched && fetch(...args) });
  const client = wrapOpenAI(session, original, { failed: (output) => output.startsWith('There is no') });
  const tools = [{ type: 'function', function: { name: 'find', parameters: {}, function: () => NO_ORDER } }];
  expect(await client.chat.completions.runTools({ model: 'm', messages: [ASK], tools }).finalContent()).toBe(
    'Sorry',
  );
  expect(stallsIn(histories)).toEqual(ONCE_FROM_THE_FOURTH);
  expect([fetched, calls().map(({ success }) => success)]).toEqual([CALLS + 1, Array(CALLS).fill(false)]);
  const count = events.length;
  await original.chat.completions.create({ model: 'm', messages: histories.at(-1) });
  expect(events).toHaveLength(count);
});

describe('a streamed chat completion', () => {
  const chunksOf = async (client, more) => {
    const chunks = [];
    const request = { model: 'm', messages: [ASK], stream: true, ...more };
    for await (const chunk of await client.chat.completions.create(request)) chunks.push(chunk);
    return chunks.map(({ choices }) => choices.length);
  };

  test('has the chunk of usage only for a caller who asks for it', async () => {
    const client = openAI(capture().session, (await strictServer()).options);
    expect(await chunksOf(client)).toEqual([1, 1, 1, 1]);
    expect(await chunksOf(client, { stream_options: { include_usage: true } })).toEqual([1, 1, 1, 1, 0]);
  });

  test('still works on a server that refuses to report usage, which is asked once', async () => {
    let refusals = 0;
    const refuse = (body) =>
      body.stream_options && ++refusals ? [422, 'stream_options: not permitted'] : undefined;
    const { session, events } = capture();
    const client = openAI(session, (await strictServer({ refuse })).options);
    expect([await chunksOf(client), await chunksOf(client), refusals]).toEqual([
      [1, 1, 1, 1],
      [1, 1, 1, 1],
      1,
    ]);
    expect(ofType(events, 'llm_called')).toHaveLength(2);
  });
});

test('a stream that is given up is recorded once, with the tokens that it had reported', async () => {
  const { session, events } = capture();
  const client = anthropic(session, (await strictServer()).options);
  for await (const _ of await client.messages.create({
    model: 'm',
    max_tokens: 9,
    messages: [ASK],
    stream: true,
  }))
    break;
  await expect
    .poll(() => ofType(events, 'llm_called'))
    .toMatchObject([{ prompt_tokens: 100, cache_write_tokens: 10 }]);
});

describe('a history that was made elsewhere', () => {
  const use = (id, more) => ({ type: 'tool_use', id, name: 'look', input: { id }, ...more });
  const result = (tool_use_id, more) => ({ type: 'tool_result', tool_use_id, content: 'no', ...more });
  const image = (data) => [{ type: 'image', source: { type: 'base64', media_type: 'image/png', data } }];

  async function send(session, uses, results) {
    const { histories, options } = await strictServer();
    const messages = [ASK, { role: 'assistant', content: uses }, { role: 'user', content: results }];
    const client = anthropic(session, options);
    await client.messages.create({ model: 'm', max_tokens: 9, messages });
    await client.messages.create({ model: 'm', max_tokens: 9, messages });
    return histories[0];
  }

  test('has its last results recorded once, with their failures and a digest for each image', async () => {
    const { session, calls } = capture();
    const results = [
      result('a', { is_error: true }),
      result('b', { content: image('AA') }),
      result('c', { content: image('BB') }),
    ];
    await send(session, [use('a'), use('b'), use('c')], results);
    const shown = { success: true, output: expect.stringMatching(/^\[image [g-v]+\]$/) };
    expect(calls()).toMatchObject([{ name: 'look', params: { id: 'a' }, success: false }, shown, shown]);
    expect(calls()[1].output).not.toBe(calls()[2].output);
  });

  test("gets no advice while the provider's own code awaits the results, and the advice waits", async () => {
    const { session } = capture();
    for (let call = 0; call < 3; call++)
      session.toolInvoked({ name: 'look', params: { id: 'a' }, output: 'no' });
    const caller = { type: 'code_execution_20250825', tool_id: 's' };
    const history = await send(session, [use('a', { caller })], [result('a')]);
    expect(history.at(-1).content).toEqual([result('a')]);
    expect(await session.advice()).toContain('### Stall');
  });
});

test('results that stand each after its own call are all recorded', async () => {
  const { session, calls } = capture();
  const output = ['a', 'b'].map((call_id) => ({
    type: 'function_call',
    call_id,
    name: 'find',
    arguments: '{}',
  }));
  const search = { type: 'web_search_call', id: 'w', action: { query: 'A' }, status: 'failed' };
  const replies = [[search, ...output], []];
  const client = openAI(session, {
    apiKey: 'none',
    fetch: async () => Response.json({ output: replies.shift() }),
  });
  await client.responses.create({ model: 'm', input: [ASK] });
  await client.responses.create({
    model: 'm',
    input: [ASK, search, ...output.flatMap((call) => [call, outputFor(call)])],
  });
  expect(calls().map(({ name, call_id, success, iteration }) => [name, call_id, success, iteration])).toEqual(
    [
      ['web_search', 'w', false, 1],
      ['find', 'a', true, 1],
      ['find', 'b', true, 1],
    ],
  );
});
