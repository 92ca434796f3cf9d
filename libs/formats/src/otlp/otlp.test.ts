import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chatSpan, request, span, story, TRACE, toolSpan, totals } from '../../test/samples.ts';
import { receive } from '../../test/span-samples.ts';
import { TraceReceiver } from './index.ts';

const AGENT = { 'gen_ai.operation.name': 'invoke_agent' };
const NAMED = { 'gen_ai.conversation.id': 'chat-1' };

/** Three layers report the first model call, and a tool inside it makes a call of its own. In order of ending. */
const NESTED = [
  span(5, 4, [3, 4], {
    'llm.request.type': 'chat',
    'gen_ai.usage.prompt_tokens': 100,
    'gen_ai.usage.completion_tokens': 10,
  }),
  span(7, 6, [6, 7], chatSpan(20, 2)),
  span(6, 4, [5, 8], toolSpan('ask')),
  span(4, 3, [2, 9], chatSpan(100, 10)),
  span(3, 2, [1, 10], {}),
  span(2, 1, [1, 11], { 'gen_ai.usage.input_tokens': 100, 'gen_ai.usage.output_tokens': 10 }),
  span(1, 0, [0, 12], { ...chatSpan(120, 12), ...AGENT, ...NAMED }),
];

test('each call counts once, however spans are batched and whichever batches are sent again', () => {
  fc.assert(
    fc.property(
      fc.array(fc.boolean(), { minLength: 7, maxLength: 7 }),
      fc.array(fc.nat()),
      (cuts, repeats) => {
        const batches = [[]];
        for (const [index, one] of NESTED.entries())
          cuts[index] ? batches.push([one]) : batches.at(-1).unshift(one);
        const again = repeats.map((index) => batches[index % batches.length]);
        expect(totals(receive(...batches, ...again))).toEqual({ calls: 1, prompt: 120, completion: 12 });
      },
    ),
    { seed: 20260105, numRuns: 200 },
  );
});

test('an outer model span that comes first keeps the count', () => {
  expect(
    totals(receive([span(1, 0, [0, 3], chatSpan(9, 1))], [span(2, 1, [1, 2], chatSpan(9, 1))])).prompt,
  ).toBe(9);
});

test("a parent's conversation id names the session, from the same batch or an earlier one", () => {
  const [root, child] = [span(1, 0, [0, 9], { ...AGENT, ...NAMED }), span(2, 1, [1, 2], toolSpan('a'))];
  for (const events of [receive([child, root]), receive([root], [child])])
    expect([...new Set(events.map((event) => event.session_id))]).toEqual(['chat-1']);
});

test("calls that came before their conversation was named become the conversation's child", () => {
  const events = receive([span(2, 1, [1, 2], toolSpan('a'))], [span(1, 0, [0, 9], { ...AGENT, ...NAMED })]);
  expect(
    events.map((event) => [event.type, event.session_id, event.child_session_id ?? event.parent_session_id]),
  ).toEqual([
    ['session_started', TRACE, undefined],
    ['tool_invoked', TRACE, undefined],
    ['child_spawned', 'chat-1', TRACE],
    ['turn_ended', 'chat-1', undefined],
    ['session_ended', TRACE, 'chat-1'],
    ['session_ended', 'chat-1', undefined],
  ]);
});

test('tools share the model turn before them, across batches, and have none without one', () => {
  const tool = (id) => span(id, 99, [id, id], toolSpan('a'));
  const model = (id) => span(id, 99, [id, id], chatSpan(1, 1));
  const events = receive([tool(3), model(2), tool(1)], [tool(4), model(5)], [tool(6)]);
  expect(events.filter((event) => event.type === 'tool_invoked').map((event) => event.iteration)).toEqual([
    undefined,
    1,
    1,
    2,
  ]);
});

test('projects do not share what is remembered of a trace', () => {
  const receiver = new TraceReceiver();
  receiver.read(request(span(1, 0, [0, 9], { ...AGENT, ...NAMED })), 'a');
  expect(receiver.read(request(span(2, 1, [1, 2], toolSpan('x'))), 'b').events[0]).toMatchObject({
    project: 'b',
    session_id: TRACE,
  });
});

test('a trace with no model or tool call makes no session, and parents that form a loop do no harm', () => {
  expect(receive([span(1, 0, [0, 1], { 'http.method': 'GET' })])).toEqual([]);
  expect(
    totals(receive([span(1, 2, [0, 1], {}), span(2, 1, [0, 1], {}), span(3, 1, [0, 1], chatSpan(5, 1))]))
      .prompt,
  ).toBe(5);
});

const metadata = (anthropic) => ({
  'ai.operationId': 'ai.generateText.doGenerate',
  'ai.response.providerMetadata': JSON.stringify({ anthropic }),
});
const RAW = { usage: { input_tokens: 80, cache_read_input_tokens: 15, cache_creation_input_tokens: 5 } };

test.for([
  [
    'inside the input',
    {
      ...chatSpan(100, 30),
      'gen_ai.usage.cache_read.input_tokens': 60,
      'gen_ai.usage.reasoning.output_tokens': 20,
    },
  ],
  [
    'larger than the input',
    {
      ...chatSpan(10, 30),
      'gen_ai.usage.cache_read_input_tokens': 70,
      'gen_ai.usage.cache_creation.input_tokens': 20,
    },
  ],
  [
    'left out, by the total',
    { ...chatSpan(100, 20), 'gen_ai.usage.reasoning_tokens': 10, 'gen_ai.usage.total_tokens': 130 },
  ],
  [
    'in OpenInference',
    {
      'openinference.span.kind': 'LLM',
      'llm.token_count.prompt': 100,
      'llm.token_count.completion': 30,
      'llm.token_count.prompt_details.cache_read': 99,
      'llm.token_count.total': 130,
    },
  ],
  [
    'in AI SDK 4',
    { ...metadata({ cacheReadInputTokens: 15, cacheCreationInputTokens: 5 }), ...chatSpan(80, 30) },
  ],
  [
    'in AI SDK 5',
    {
      ...metadata(RAW),
      'ai.usage.inputTokens': 80,
      'ai.usage.outputTokens': 30,
      'ai.usage.cachedInputTokens': 15,
    },
  ],
  [
    'in AI SDK 6',
    {
      ...metadata(RAW),
      'ai.usage.inputTokens': 100,
      'ai.usage.outputTokens': 30,
      'ai.usage.cachedInputTokens': 15,
    },
  ],
])('cached and reasoning tokens count once: %s', ([, attributes]) => {
  expect(story(receive([span(2, 1, [0, 1], attributes)]))).toEqual([
    '- session_started',
    '1 llm_called 100+30',
  ]);
});

test('ids may be hex in either case or base64, and a span with a bad one is rejected alone', () => {
  const spans = [
    TRACE.toUpperCase(),
    Buffer.from(TRACE, 'hex').toString('base64'),
    '0'.repeat(32),
    'nonsense',
  ].map((traceId, index) => span(index + 2, 1, [0, 1], toolSpan('a'), { traceId }));
  const { events, rejected } = new TraceReceiver().read(request(...spans), 'default');
  expect(events.map((event) => event.session_id)).toEqual([TRACE, TRACE, TRACE]);
  expect(rejected).toEqual(Array(2).fill("a span's trace id is not 16 bytes, or is all zeros"));
});

test.for([2, '2', 'STATUS_CODE_ERROR', 'ERROR'])('the status %j is a failure', (code) => {
  expect(receive([span(2, 1, [0, 1], toolSpan('a'), { status: { code } })]).at(-1).success).toBe(false);
});

describe('labels', () => {
  const labelsIn = (...batches) =>
    receive(...batches).flatMap(({ type, labels }) => (labels ? [[type, labels]] : []));
  const OWN = {
    'user.id': 'u-17',
    'tag.tags': '["prod", "eu"]',
    'llm.prompt_template.version': 'v7',
    'ai.telemetry.metadata.team': 'search',
    metadata: JSON.stringify({
      plan: 'free',
      thread_id: 't',
      langgraph_step: 1,
      ls_provider: 'x',
      nested: { a: 1 },
    }),
  };
  const EXPECTED = { user: 'u-17', tags: 'prod,eu', prompt_version: 'v7', plan: 'free', team: 'search' };

  test("come from a session's first call, without the framework's own metadata", () => {
    const spans = [
      span(2, 1, [1, 2], { ...chatSpan(1, 1), ...OWN }),
      span(1, 0, [0, 3], { ...AGENT, ...OWN }),
    ];
    expect(labelsIn(spans)).toEqual([['session_started', EXPECTED]]);
  });

  test('come from a root span that arrives later, and from the resource', () => {
    expect(
      labelsIn([span(2, 1, [1, 2], chatSpan(1, 1))], [span(1, 0, [0, 3], { ...AGENT, ...OWN })]),
    ).toEqual([['labels_updated', EXPECTED]]);
    const body = request(span(1, 0, [0, 1], chatSpan(1, 1)));
    body.resourceSpans[0].resource = {
      attributes: [{ key: 'service.version', value: { stringValue: '1.4.2' } }],
    };
    expect(new TraceReceiver().read(body, 'default').events[0].labels).toEqual({ version: '1.4.2' });
  });

  test('stop at the limit, and cost no event', () => {
    const metadata = JSON.stringify(
      Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`k${at}`, at])),
    );
    const [[, labels]] = labelsIn([span(1, 0, [0, 1], { ...chatSpan(1, 1), 'user.id': 'u', metadata })]);
    expect([labels.user, Object.keys(labels).length]).toEqual(['u', 32]);
  });
});
