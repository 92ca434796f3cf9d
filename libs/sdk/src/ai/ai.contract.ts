import * as ai from 'ai';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { capture } from '../capture.fixture.ts';
import { withTrimtab } from './index.ts';

const usage = {
  inputTokens: { total: 100, cacheRead: 60, cacheWrite: 10 },
  outputTokens: { total: 20, reasoning: 5 },
};
const say = (text) => ({ type: 'text', text });
// Some providers number their calls afresh in each reply.
const call = (toolName, input = {}, toolCallId = 'call_0') => ({
  type: 'tool-call',
  toolCallId,
  toolName,
  input: JSON.stringify(input),
});
const toolOf = (execute) => ai.tool({ inputSchema: z.object({ id: z.string().optional() }), execute });
const hasBlock = (message) => JSON.stringify(message).includes('### Stall');

const RUNS = {
  generateText: async (options) => (await ai.generateText(options)).text,
  streamText: (options) => ai.streamText({ ...options, onError() {} }).text,
  ToolLoopAgent: async ({ prompt, messages, ...options }) =>
    (await new ai.ToolLoopAgent(options).generate(prompt ? { prompt } : { messages })).text,
};

/** The adapter's behaviour, on whichever version `ai` stands for. */
export function aiContract(MockModel) {
  function modelOf(reply) {
    const prompts = [];
    const answer = ({ prompt }) => {
      const content = reply(prompts.push(prompt), prompt);
      const unified = content.some(({ type }) => type === 'text') ? 'stop' : 'tool-calls';
      return { content, finishReason: { unified }, usage, warnings: [] };
    };
    const partsOf = ({ content, finishReason }) => [
      ...content.flatMap((part) =>
        part.type === 'text'
          ? [
              { type: 'text-start', id: 't' },
              ...[...part.text].map((delta) => ({ type: 'text-delta', id: 't', delta })),
              { type: 'text-end', id: 't' },
            ]
          : [part],
      ),
      { type: 'finish', finishReason, usage },
    ];
    const model = new MockModel({
      provider: 'openai.chat',
      modelId: 'gpt-4o',
      doGenerate: async (params) => answer(params),
      doStream: async (params) => ({ stream: ReadableStream.from(partsOf(answer(params))) }),
    });
    return { model, prompts };
  }

  for (const [name, run] of Object.entries(RUNS)) {
    const limits = { stopWhen: ai.stepCountIs(10) };

    test(`${name}: a loop is in the very next prompt, at its end, and stays there`, async () => {
      const { session, events, calls, problems } = capture();
      const { model, prompts } = modelOf((step) =>
        step <= 4 ? [call('find', { id: 'A' })] : [say('Sorry')],
      );
      const tools = { find: toolOf(async ({ id }) => `There is no order ${id}.`) };
      const observed = withTrimtab(session, { model, tools, contextBudget: 8000 });
      expect(await run({ ...observed, ...limits, prompt: 'Where is A?' })).toBe('Sorry');

      expect(prompts.map((prompt) => prompt.filter(hasBlock).length)).toEqual([0, 0, 0, 1, 1]);
      expect(hasBlock(prompts[3].at(-1))).toBe(true);
      expect(prompts[4].slice(0, prompts[3].length)).toEqual(prompts[3]);
      expect(calls()).toMatchObject(
        [1, 2, 3, 4].map((iteration) => ({
          iteration,
          name: 'find',
          params: { id: 'A' },
          output: 'There is no order A.',
          success: true,
        })),
      );
      expect(events.filter(({ type }) => type === 'llm_called')).toMatchObject(
        [1, 2, 3, 4, 5].map((iteration) => ({
          iteration,
          model: 'gpt-4o',
          provider: 'openai.chat',
          prompt_tokens: 100,
          cached_tokens: 60,
          cache_write_tokens: 10,
          completion_tokens: 20,
          reasoning_tokens: 5,
          context_budget: 8000,
        })),
      );
      expect(events.filter(({ type }) => type === 'message')).toMatchObject([
        { role: 'user', content: 'Where is A?' },
        { role: 'assistant', content: 'Sorry' },
      ]);
      expect(problems).toEqual([]);
    });

    test(`${name}: parallel calls share an iteration, however each of them ends`, async () => {
      const { session, calls } = capture();
      const names = ['throws', 'returns', 'streams', 'missing'];
      const { model } = modelOf((step) =>
        step === 1
          ? [...names.map((tool) => call(tool, {}, tool)), call('streams', { id: 5 }, 'invalid')]
          : [say('Done')],
      );
      const tools = {
        throws: toolOf(() => Promise.reject(new Error('down'))),
        returns: toolOf(() => ({ ok: false })),
        streams: toolOf(() => ReadableStream.from(['working', 'ready'])),
      };
      await run({
        ...withTrimtab(session, { model, tools, failed: ({ ok }) => ok === false }),
        ...limits,
        prompt: 'Go',
      });
      expect(calls().toSorted((a, b) => a.call_id.localeCompare(b.call_id))).toMatchObject([
        {
          call_id: 'invalid',
          iteration: 1,
          success: false,
          params: { id: 5 },
          output: expect.stringContaining('Invalid input'),
        },
        {
          call_id: 'missing',
          iteration: 1,
          success: false,
          output: expect.stringContaining('unavailable tool'),
        },
        { call_id: 'returns', iteration: 1, success: false, output: '{"ok":false}' },
        { call_id: 'streams', iteration: 1, success: true, output: 'ready' },
        { call_id: 'throws', iteration: 1, success: false, output: 'Error: down' },
      ]);
    });
  }

  test('a tool that runs elsewhere is recorded from the next request, and the others not again', async () => {
    const { session, calls } = capture();
    const { model } = modelOf((step) =>
      step === 1 ? [call('here', {}, 'a'), call('elsewhere', { id: 'B' }, 'b')] : [say('Done')],
    );
    const tools = { here: toolOf(() => 'ran'), elsewhere: toolOf(undefined) };
    const ask = { role: 'user', content: 'Go' };
    const first = await ai.generateText({ ...withTrimtab(session, { model, tools }), messages: [ask] });
    const result = {
      type: 'tool-result',
      toolCallId: 'b',
      toolName: 'elsewhere',
      output: { type: 'text', value: 'yes' },
    };
    const messages = [ask, ...first.response.messages, { role: 'tool', content: [result] }];
    await ai.generateText({ ...withTrimtab(session, { model, tools }), messages });
    expect(calls()).toMatchObject([
      { name: 'here', output: 'ran', iteration: 1 },
      { name: 'elsewhere', params: { id: 'B' }, output: 'yes', iteration: 1 },
    ]);
  });

  async function loopedOnce() {
    const captured = capture();
    const { model, prompts } = modelOf((step) => (step <= 3 ? [call('find', { id: 'A' })] : [say('Sorry')]));
    const tools = { find: toolOf(async () => ({ found: false })) };
    const ask = { role: 'user', content: 'Where is A?' };
    const { steps } = await ai.generateText({
      ...withTrimtab(captured.session, { model, tools }),
      stopWhen: ai.stepCountIs(10),
      messages: [ask],
    });
    // Version 7 gives each step's own messages, and version 6 all so far.
    const replies = steps.at(-1).response.messages.length > 1 ? steps.slice(-1) : steps;
    const history = [ask, ...replies.flatMap(({ response }) => response.messages)];
    return { ...captured, model, tools, prompts, history };
  }

  test('advice keeps its place in a later turn, also in a session that is resumed from its saved state', async () => {
    const { trimtab, session, model, tools, prompts, history } = await loopedOnce();
    const advice = JSON.parse(JSON.stringify(session.adviceState));
    const resumed = trimtab.resume({ session_id: session.id, advice });
    const messages = [...history, { role: 'user', content: 'Try again' }];
    await ai.generateText({ ...withTrimtab(resumed, { model, tools }), messages });
    expect(prompts[4].slice(0, prompts[3].length)).toEqual(prompts[3]);
    expect(prompts[4].filter(hasBlock)).toHaveLength(1);
  });

  test('advice that still holds is given again when the history is begun anew', async () => {
    const { session, model, tools, prompts } = await loopedOnce();
    await ai.generateText({ ...withTrimtab(session, { model, tools }), prompt: 'So far: A was not found.' });
    expect(prompts[4].map(hasBlock)).toEqual([true]);
  });

  test('a false claim is sent back by a second call, within the same turn', async () => {
    const { session, events } = capture();
    const replies = [
      [call('bash', { command: 'pytest' })],
      [say('All tests pass now.')],
      [say('One fails.')],
    ];
    const { model, prompts } = modelOf((step) => replies[step - 1]);
    const bash = ai.tool({
      inputSchema: z.object({ command: z.string() }),
      execute: async () => '1 failed, 3 passed in 0.1s',
    });
    const agent = { ...withTrimtab(session, { model, tools: { bash } }), stopWhen: ai.stepCountIs(10) };
    const messages = [{ role: 'user', content: 'Fix the login test' }];
    const first = await ai.generateText({ ...agent, messages });
    const advice = await session.beforeStop(first.text);
    // Version 7 keeps only the last step's messages in `response`.
    messages.push(...(first.responseMessages ?? first.response.messages), { role: 'user', content: advice });
    expect((await ai.generateText({ ...agent, messages })).text).toBe('One fails.');
    session.endTurn();

    expect(prompts[2].slice(0, prompts[1].length)).toEqual(prompts[1]);
    expect(JSON.stringify(prompts[2]).match(/Verification \[warning]/g)).toHaveLength(1);
    const roles = events.flatMap(({ role }) => role ?? []);
    expect(roles).toEqual(['user', 'assistant', 'assistant']);
    expect(events.at(-1)).toMatchObject({ type: 'turn_ended', iterations: 3 });
  });

  test('a failed model call is recorded, and its retry does not repeat the prompt', async () => {
    const { session, events } = capture();
    const busy = new ai.APICallError({
      message: 'busy',
      url: '',
      requestBodyValues: {},
      isRetryable: true,
      responseHeaders: { 'retry-after-ms': '0' },
    });
    const { model } = modelOf((step) => {
      if (step === 1) throw busy;
      return [say('Hi')];
    });
    globalThis.AI_SDK_DEFAULT_PROVIDER = ai.customProvider({ languageModels: { 'by-id': model } });
    onTestFinished(() => delete globalThis.AI_SDK_DEFAULT_PROVIDER);
    await ai.generateText({ ...withTrimtab(session, { model: 'by-id' }), system: 'Be brief', prompt: 'Go' });
    expect(events).toMatchObject([
      { type: 'message', role: 'system', content: 'Be brief' },
      { type: 'message', role: 'user' },
      { type: 'error_raised', error: 'AI_APICallError: busy' },
      { type: 'llm_called', iteration: 1 },
      { type: 'message', role: 'assistant' },
    ]);
  });
}
