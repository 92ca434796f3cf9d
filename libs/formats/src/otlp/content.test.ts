import { describe, expect, test } from 'vitest';
import { chatSpan, read, request, span, story } from '../../test/samples.ts';
import { keyValues, log, logs, ofType, receive } from '../../test/span-samples.ts';

const json = (value) => (typeof value === 'string' ? value : JSON.stringify(value));
const TOOL = { 'gen_ai.operation.name': 'execute_tool', 'gen_ai.tool.name': 'find' };
const toolCall = (attributes, more) => receive([span(2, 1, [0, 1], { ...TOOL, ...attributes }, more)]).at(-1);
const withContent = (input, output) => toolCall({ 'input.value': json(input), 'output.value': json(output) });
const modelCall = (attributes) => receive([span(2, 1, [0, 1], attributes)]).at(-1);
const events = (...list) => ({
  events: list.map(([name, fields]) => ({ name, attributes: keyValues(fields) })),
});

const message = (status) => ({ content: 'none', tool_call_id: 'c1', id: 'unique', status });
const text = [{ type: 'text', text: 'none' }];

describe.for(['success', 'error'])('a result with the status %s', (status) => {
  const isError = status === 'error';
  test.for([
    ['a ToolMessage', { type: 'tool', ...message(status) }],
    ['one under data', { type: 'tool', data: message(status) }],
    ['a serialised one', { lc: 1, type: 'constructor', id: ['ToolMessage'], kwargs: message(status) }],
    ['a printed one', `content='none' name='find' id='unique' tool_call_id='c1' status='${status}'`],
    ['a Command', { graph: null, update: { messages: [{ type: 'tool', data: message(status) }] } }],
    ["OpenLLMetry's envelope", { output: message(status), kwargs: { name: 'find' } }],
    ['an MCP result', { content: text, isError }],
    ["one with Python's names", { content: text, is_error: isError, meta: null }],
    ['one under result', { result: { content: text, isError } }],
    ['one in a ToolMessage', { ...message('success'), content: json({ content: text, isError }) }],
    ['a Bedrock result', { toolUseId: 'c1', status, content: [{ text: 'none' }] }],
  ])('is unwrapped from %s', ([, output]) => {
    expect(withContent({}, output)).toMatchObject({ output: 'none', success: !isError });
  });
});

test.for([
  [{ input_str: "{'q': 1}", inputs: { q: 1 }, metadata: { langgraph_step: 2 }, kwargs: {} }],
  [{ input_str: '{"q": 1}', inputs: null, metadata: {}, kwargs: {} }],
  [{ args: [], kwargs: { q: 1 } }],
  [{ tool_name: 'find', arguments: { q: 1 } }],
  [{ type: 'tool_call', name: 'find', id: 'unique', args: { q: 1 } }],
])('arguments are unwrapped from %j', ([input]) => {
  expect(withContent(input, 'none').params).toEqual({ q: 1 });
});

test.for([
  [{ content: 'a page', status: 'error' }],
  [{ output: 'ok', exit: 0 }],
  [{ text: 'a', id: 7 }],
  [[{ type: 'file', name: 'a.txt' }]],
])("a tool's own data stays whole: %j", ([data]) => {
  expect(withContent(data, data)).toMatchObject({ params: data, output: json(data), success: true });
});

test('different images are different results, and equal ones equal', () => {
  const shot = (data) =>
    withContent({}, { content: [{ type: 'image', mimeType: 'image/png', data }] }).output;
  expect(shot('AAAA')).toMatch(/^\[image \w+\]$/);
  expect(new Set(['AAAA', 'AAAA', 'BBBB'].map(shot)).size).toBe(2);
});

describe('hidden content', () => {
  test.for([
    ['OpenInference', { 'input.value': '__REDACTED__', 'output.value': '__REDACTED__' }],
    ['Strands', { 'gen_ai.tool.call.arguments': '[REDACTED]', 'gen_ai.tool.call.result': '[REDACTED]' }],
    ['Google ADK', { 'gcp.vertex.agent.tool_call_args': '{}', 'gcp.vertex.agent.tool_response': '{}' }],
    ['a sender that records none', {}],
  ])('of %s is absent', ([, attributes]) => {
    const { params, output, content_hidden } = toolCall(attributes);
    expect([params, output, content_hidden]).toEqual([undefined, '', true]);
  });

  test('is not an empty result, nor a failure that has only its error', () => {
    expect(withContent({}, '').content_hidden).toBeFalsy();
    const failed = toolCall({ 'input.value': '{}' }, { status: { code: 2, message: 'offline' } });
    expect([failed.output, failed.content_hidden ?? false]).toEqual(['offline', false]);
  });

  test('is no task and no reply', () => {
    const hidden = {
      'llm.input_messages.0.message.role': 'user',
      'llm.input_messages.0.message.content': '__REDACTED__',
      'llm.output_messages.0.message.content': '__REDACTED__',
    };
    const [started, call] = receive([span(2, 1, [0, 1], { ...chatSpan(1, 1), ...hidden })]);
    expect([started.task, call.type, call.response]).toEqual([undefined, 'llm_called', undefined]);
  });
});

describe('span events', () => {
  const said = (role, ...parts) => json([{ role, parts }]);

  test.for([
    [
      events(
        ['gen_ai.tool.message', { content: '{"q":1}' }],
        ['gen_ai.choice', { message: '[{"text":"none"}]' }],
      ),
    ],
    [
      events(
        [
          'gen_ai.client.inference.operation.details',
          { 'gen_ai.input.messages': said('tool', { type: 'tool_call', arguments: { q: 1 } }) },
        ],
        [
          'gen_ai.client.inference.operation.details',
          {
            'gen_ai.output.messages': said('tool', {
              type: 'tool_call_response',
              response: [{ text: 'none' }],
            }),
          },
        ],
      ),
    ],
  ])("give a tool's arguments and result: %#", ([more]) => {
    expect(toolCall({}, more)).toMatchObject({ params: { q: 1 }, output: 'none' });
  });

  test.for([
    [
      events(
        ['gen_ai.user.message', { content: '[{"text":"Hi"}]' }],
        ['gen_ai.choice', { message: '[{"text":"Yes"}]' }],
      ),
    ],
    [
      events(
        ['gen_ai.content.prompt', { 'gen_ai.prompt': json([{ role: 'user', content: 'Hi' }]) }],
        ['gen_ai.content.completion', { 'gen_ai.completion': json([{ role: 'assistant', content: 'Yes' }]) }],
      ),
    ],
    [
      events(
        ['gen_ai.user.message', { 'gen_ai.event.content': json({ content: 'Hi' }) }],
        ['gen_ai.choice', { 'gen_ai.event.content': json({ message: { content: 'Yes' } }) }],
      ),
    ],
  ])("give a model's prompt and reply: %#", ([more]) => {
    const [started, , call] = receive([span(2, 1, [0, 1], chatSpan(1, 1), more)]);
    expect([started.task, call.response]).toEqual(['Hi', 'Yes']);
  });
});

describe('log records', () => {
  const asks = { message: { tool_calls: [{ id: 'c1', function: { name: 'find', arguments: '{"q":1}' } }] } };
  const records = logs(
    log(2, 'gen_ai.user.message', { content: 'Hi' }),
    log(2, 'gen_ai.choice', asks),
    log(4, '', { id: 'c1', content: 'none' }, { 'event.name': 'gen_ai.tool.message' }),
    log(4, 'gen_ai.client.inference.operation.details', undefined, {
      'gen_ai.output.messages': [{ role: 'assistant', parts: [{ type: 'text', content: 'Yes' }] }],
    }),
    log(4, 'http.request', 'GET /'),
  );
  const spans = [
    span(2, 1, [1, 2], chatSpan(1, 1)),
    span(3, 1, [3, 4], { ...TOOL, 'gen_ai.tool.call.id': 'c1' }),
    span(4, 1, [5, 6], chatSpan(2, 1)),
    span(1, 0, [0, 7], {}),
  ];
  const WHOLE = [
    '- session_started Hi',
    '- message user: Hi',
    '1 llm_called 1+1',
    '1 tool_invoked find {"q":1} = none',
    '2 llm_called 2+1',
    '- session_ended completed',
  ];

  test('give their content to the spans that follow, once however often they are sent', () => {
    const stored = receive(records, records, spans);
    expect([story(stored), ofType(stored, 'llm_called')[1].response]).toEqual([WHOLE, 'Yes']);
  });

  test('give nothing to calls that share an id, which would all look alike', () => {
    const other = {
      message: { tool_calls: [{ id: 'c1', function: { name: 'find', arguments: '{"q":2}' } }] },
    };
    const [call] = ofType(receive(records, logs(log(4, 'gen_ai.choice', other)), spans), 'tool_invoked');
    expect([call.params, call.content_hidden]).toEqual([undefined, true]);
  });

  test('may come after their spans in a file', async () => {
    expect(story((await read([request(...spans), records])).events)).toEqual(WHOLE);
  });

  test('that reach a server after their spans still give the prompt, and leave the session ended', () => {
    expect(story(receive(spans, records)).slice(-2)).toEqual([
      '- message user: Hi',
      '- session_ended completed',
    ]);
  });
});

describe('usage', () => {
  const gemini = { ...chatSpan(100, 20), 'gen_ai.request.model': 'gemini-2.5-pro' };
  const response = (candidates_token_count) => ({
    'gcp.vertex.agent.llm_response': json({
      usage_metadata: { candidates_token_count, thoughts_token_count: 10 },
    }),
  });

  test.for([
    ["under ADK's older name", { 'gen_ai.usage.experimental.reasoning_tokens': 10 }, 30],
    [
      'under that name, and shown by the total to be inside',
      { 'gen_ai.usage.experimental.reasoning_tokens': 10, 'gen_ai.usage.total_tokens': 120 },
      20,
    ],
    ['only in the total', { 'llm.token_count.total': 130 }, 30],
    [
      'only in the total, and as many as are cached',
      { 'llm.token_count.total': 130, 'gen_ai.usage.cache_read.input_tokens': 10 },
      30,
    ],
    ["only in ADK's copy of the response", response(20), 30],
    ['in that copy and in the output count', response(10), 20],
    ["under the conventions' name", { 'gen_ai.usage.reasoning.output_tokens': 10 }, 20],
  ])("Gemini's thinking %s", ([, attributes, completion_tokens]) => {
    expect(modelCall({ ...gemini, ...attributes })).toMatchObject({ prompt_tokens: 100, completion_tokens });
  });

  const raw = {
    input_tokens: 20,
    cache_creation_input_tokens: 80,
    cache_creation: { ephemeral_1h_input_tokens: 60 },
  };

  test.for([
    [
      {
        'gen_ai.usage.cache_write.input_tokens': 80,
        'anthropic.usage.cache_creation.ephemeral_1h_input_tokens': 60,
      },
    ],
    [{ 'ai.response.providerMetadata': json({ anthropic: { usage: raw } }) }],
    [{ 'output.value': json({ role: 'assistant', usage: raw }) }],
  ])('one-hour cache writes in %j', ([attributes]) => {
    expect(modelCall({ ...chatSpan(100, 1), ...attributes })).toMatchObject({
      prompt_tokens: 100,
      cache_write_tokens: 80,
      cache_write_1h_tokens: 60,
    });
  });

  test("Claude Code's one-hour cache and fast mode", () => {
    const own = { input_tokens: 20, cache_creation_tokens: 80, cache_ttl: '1h', speed: 'fast' };
    expect(receive([span(2, 1, [0, 1], own, { name: 'claude_code.llm_request' })]).at(-1)).toMatchObject({
      prompt_tokens: 100,
      cache_write_1h_tokens: 80,
      service_tier: 'fast',
    });
  });

  test.for([
    [{ 'openai.response.service_tier': 'flex' }, 'flex'],
    [{ 'openai.request.service_tier': 'priority' }, 'priority'],
    [{ 'openai.request.service_tier': 'priority', 'openai.response.service_tier': 'default' }, undefined],
    [
      {
        'llm.invocation_parameters': '{"service_tier":"auto"}',
        'output.value': '{"service_tier":"priority"}',
      },
      'priority',
    ],
    [{ 'llm.invocation_parameters': '{"speed":"fast"}' }, 'fast'],
    [{ 'ai.response.providerMetadata': '{"openai":{"serviceTier":"flex"}}' }, 'flex'],
  ])('the tier of %j is %s', ([attributes, tier]) => {
    expect(modelCall({ ...chatSpan(1, 1), ...attributes }).service_tier).toBe(tier);
  });
});
