import { describe, expect, test } from 'vitest';
import { chatSpan, read, request, span, story, TRACE, toolSpan, totals } from '../../test/samples.ts';
import { keyValues, ofType, receive, stories } from '../../test/span-samples.ts';

const NAMED = { 'gen_ai.conversation.id': 'chat' };
const AGENT = { 'gen_ai.operation.name': 'invoke_agent', ...NAMED };
const model = (id, parent, time, attributes, more) =>
  span(id, parent, time, { ...chatSpan(100, 10), ...NAMED, ...attributes }, more);
const tool = (id, parent, time, name, attributes, more) =>
  span(id, parent, time, { ...toolSpan(name), ...NAMED, ...attributes }, more);
const failed = (message) => ({ status: { code: 2, message } });
const endings = (events) =>
  ofType(events, 'session_ended').map((e) => `${e.status} ${e.stop_reason ?? ''}`.trim());

/** In one request, and one span a request in either order. */
const everyWay = (spans) => [
  receive(spans),
  receive(...spans.map((one) => [one])),
  receive(...spans.toReversed().map((one) => [one])),
];

describe('one call on two spans', () => {
  const reply = (id) => ({ 'gen_ai.response.id': id });

  test.for([
    [
      'siblings with one response id',
      [model(2, 1, [1, 2], reply('r')), model(3, 1, [3, 4], reply('r'))],
      100,
    ],
    [
      'siblings of two layers with equal counts',
      [model(2, 1, [2, 3]), model(3, 1, [1, 4], {}, { name: 'outer' })],
      100,
    ],
    ['parallel calls of one layer', [model(2, 1, [2, 3]), model(3, 1, [1, 4])], 200],
    [
      'calls of two layers, one after the other',
      [model(2, 1, [1, 2]), model(3, 1, [3, 4], {}, { name: 'other' })],
      200,
    ],
    [
      'calls with two response ids',
      [model(2, 1, [2, 3], reply('a')), model(3, 1, [1, 4], reply('b'), { name: 'other' })],
      200,
    ],
    [
      'calls to a gateway with one id for all',
      [model(2, 1, [1, 2], reply('x')), model(3, 1, [3, 4], { ...reply('x'), ...chatSpan(150, 10) })],
      250,
    ],
  ])('%s', ([, spans, prompt]) => {
    expect(everyWay(spans).map((events) => totals(events).prompt)).toEqual([prompt, prompt, prompt]);
  });

  test('two instrumentations under different parents', () => {
    const inScope = (name, one) => ({ scope: { name }, spans: [one] });
    const scopeSpans = [inScope('openai', model(2, 1, [2, 3])), inScope('langchain', model(3, 9, [1, 4]))];
    expect(totals(receive({ resourceSpans: [{ scopeSpans }] })).prompt).toBe(100);
  });

  const MCP = { 'mcp.method.name': 'tools/call' };
  const server = tool(4, 3, [3, 4], 'read', MCP, failed('no such file'));

  test.for([
    ['an MCP client and its server', [server, tool(3, 1, [2, 5], 'read', MCP)], 1],
    [
      "a framework's span around both",
      [server, tool(3, 2, [2, 5], 'read', MCP), tool(2, 1, [1, 6], 'mcp__files__read')],
      1,
    ],
    ['a plain span between them', [server, span(3, 2, [2, 5], {}), tool(2, 1, [1, 6], 'read')], 1],
    [
      'siblings with one call id',
      [
        tool(2, 1, [2, 3], 'read', { 'tool.id': 'c' }),
        tool(3, 1, [1, 4], 'read', { 'tool.id': 'c' }, { name: 'outer' }),
      ],
      1,
    ],
    [
      'parallel calls with one call id',
      [tool(2, 1, [2, 3], 'read', { 'tool.id': 'c' }), tool(3, 1, [1, 4], 'read', { 'tool.id': 'c' })],
      2,
    ],
    ['a tool that calls another', [server, tool(3, 1, [2, 5], 'thread')], 2],
  ])('%s', ([, spans, calls]) => {
    expect(everyWay(spans).map((events) => totals(events).calls)).toEqual([calls, calls, calls]);
  });

  test("the client's span counts, with the server's failure", () => {
    expect(story(receive([server, tool(3, 1, [2, 5], 'files_read')])).at(-1)).toBe(
      '- tool_invoked files_read {} failed: no such file',
    );
  });

  test('a tool that calls itself with other arguments makes two calls', () => {
    const inner = tool(3, 2, [2, 3], 'walk', { 'gen_ai.tool.call.arguments': '{"dir":"a"}' });
    expect(totals(receive([inner, tool(2, 1, [1, 4], 'walk')])).calls).toBe(2);
  });
});

describe('status', () => {
  const turn = (n, more) =>
    [model(2, 1, [n * 10, n * 10 + 1]), span(1, 0, [n * 10, n * 10 + 2], AGENT, more)].map((one) => ({
      ...one,
      traceId: `${n}`.repeat(32),
    }));

  test('comes from the last turn, in whichever order the turns arrive', () => {
    const [first, second] = [turn(1, failed('boom')), turn(2)];
    expect(endings(receive(first, second))).toEqual(['failed error', 'completed']);
    expect(endings(receive(second, first))).toEqual(['completed']);
  });

  test('comes from a turn that failed before its first call, but not from a request that ran no agent', () => {
    expect(endings(receive(turn(1), turn(2, failed('boom')).slice(1))).at(-1)).toBe('failed error');
    expect(endings(receive(turn(1), [span(1, 0, [50, 51], NAMED, failed('404'))]))).toEqual(['completed']);
  });

  test.for([
    ['Max turns (10) exceeded', 'failed max_iterations'],
    ['Recursion limit of 25 reached without hitting a stop condition.', 'failed max_iterations'],
    ['Max number of llm calls limit of `500` exceeded', 'failed max_iterations'],
    ['Exceeded the total_tokens_limit of 100', 'failed usage_limit'],
    ['CancelledError: ', 'cancelled cancelled'],
    ['Rate limit reached', 'failed error'],
  ])("an agent's error %j, under a root that is well, gives %s", ([message, ending]) => {
    const spans = [
      model(3, 2, [1, 2]),
      span(2, 1, [1, 3], AGENT, failed(message)),
      span(1, 0, [0, 4], NAMED),
    ];
    for (const events of everyWay(spans).slice(0, 2))
      expect([endings(events), ofType(events, 'error_raised')[0].error]).toEqual([[ending], message]);
  });

  test("a limit is known by its exception's type, and by the answer that LangChain gives in its place", () => {
    const events = [{ name: 'exception', attributes: keyValues({ 'exception.type': 'MaxTurnsExceeded' }) }];
    const answer = { 'output.value': '{"output":"Agent stopped due to iteration limit or time limit."}' };
    for (const root of [
      span(1, 0, [0, 3], AGENT, { ...failed('stop'), events }),
      span(1, 0, [0, 3], { ...AGENT, ...answer }),
    ])
      expect(endings(receive([model(2, 1, [1, 2]), root]))).toEqual(['failed max_iterations']);
  });

  test('a failed model call fails the turn only if no call follows it', () => {
    const [refused, root] = [model(2, 1, [1, 2], {}, failed('overloaded')), span(1, 0, [0, 9], AGENT)];
    expect(endings(receive([refused, root]))).toEqual(['failed error']);
    expect(endings(receive([refused, model(3, 1, [3, 4]), root]))).toEqual(['completed']);
  });

  test("where each call is a trace, only the model's answer ends the conversation", () => {
    const reason = (stop) => ({ 'gen_ai.response.finish_reasons': stop });
    const calls = [
      model(1, 0, [0, 1], reason('tool_calls')),
      tool(1, 0, [2, 3], 'a', {}, failed('no')),
      model(1, 0, [4, 5], reason('stop')),
    ];
    expect(endings(receive(calls.map((one, at) => ({ ...one, traceId: `${at + 1}`.repeat(32) }))))).toEqual([
      'completed',
    ]);
  });

  test('a call that arrives after the root leaves the session ended', () => {
    const events = receive([model(2, 1, [1, 2]), span(1, 0, [0, 3], AGENT)], [tool(3, 1, [2, 8], 'a')]);
    expect(events.slice(-2).map(({ type }) => type)).toEqual(['tool_invoked', 'session_ended']);
    expect(events.at(-1).timestamp).toBe(events.at(-2).timestamp);
  });

  test('a root that arrives before any call still ends the session', () => {
    const root = span(1, 0, [0, 9], AGENT, failed('Max turns exceeded'));
    const events = receive([root], [model(2, 1, [1, 2])], [tool(3, 1, [3, 4], 'a')]);
    expect(story(events).slice(-2)).toEqual(['1 tool_invoked a {} =', '- session_ended failed']);
    expect(events.at(-1).stop_reason).toBe('max_iterations');
  });

  test('a run whose parent span is elsewhere ends without a root, on a server or at the end of a file', async () => {
    const run = (more) => [model(3, 2, [1, 2]), span(2, 1, [0, 3], AGENT, more)];
    expect([endings(receive(run())), endings(receive(run({ flags: 0x301 })))]).toEqual([[], ['completed']]);
    expect(endings((await read([request(...run())])).events)).toEqual(['completed']);
    expect(endings((await read([request(...run())], { growing: true })).events)).toEqual([]);
  });
});

describe('inside a tool call', () => {
  const helper = (base, parent, [start, end], more) => [
    model(base + 1, base, [start, start + 1]),
    span(base, parent, [start, end], AGENT, more),
  ];

  test("an agent is a child, whose failure is not its parent's", () => {
    const spans = [
      ...helper(10, 2, [2, 4], failed('Max turns exceeded')),
      tool(2, 1, [1, 5], 'ask'),
      span(1, 0, [0, 6], AGENT),
    ];
    expect(stories(receive(spans))).toEqual({
      chat: [
        '- session_started',
        '- child_spawned',
        '- child_returned',
        '- tool_invoked ask {} =',
        '- turn_ended completed',
        '- session_ended completed',
      ],
      'child of chat': [
        '- session_started',
        '1 llm_called 100+10',
        '- error_raised',
        '- session_ended failed max_iterations',
      ],
    });
  });

  test("a child's child lies deeper", () => {
    const spans = [
      ...helper(20, 3, [5, 7]),
      tool(3, 10, [4, 8], 'dig'),
      ...helper(10, 2, [2, 9]),
      tool(2, 1, [1, 10], 'ask'),
    ];
    const starts = ofType(receive(spans), 'session_started');
    expect(starts.map(({ depth }) => depth)).toEqual([undefined, 1, 2]);
    expect(starts[2].parent_session_id).toBe(starts[1].session_id);
  });

  test('an agent that is recorded beside its caller is a child if it fills the call', () => {
    const sessions = (time) =>
      Object.keys(
        stories(receive([...helper(10, 1, time), tool(3, 2, [1, 41], 'ask'), span(2, 1, [0, 50], AGENT)])),
      );
    expect([sessions([2, 41]), sessions([10, 20])]).toEqual([['chat', 'child of chat'], ['chat']]);
  });

  test('a lone model call is a sub-call, and starts no model turn', () => {
    const events = receive([
      model(2, 1, [0, 1]),
      model(4, 3, [3, 4]),
      tool(3, 1, [2, 5], 'sum'),
      tool(5, 1, [4, 6], 'b'),
    ]);
    expect(
      events.slice(1).map(({ session_id, iteration, sub_call }) => [session_id, iteration, sub_call]),
    ).toEqual([
      ['chat', 1, undefined],
      ['chat', 1, true],
      ['chat', 1, undefined],
      ['chat', 1, undefined],
    ]);
  });

  test("an agent with no id of its own, whose first call came before the tool's span, stays in one piece", () => {
    const [first, agent] = helper(10, 2, [2, 6]);
    const events = receive([first], [model(12, 10, [4, 5]), agent, tool(2, 1, [1, 7], 'ask')]);
    expect([Object.keys(stories(events)), totals(events).prompt]).toEqual([['chat'], 200]);
  });

  test('a child of a session without a conversation id names the trace as its parent', () => {
    const spans = [
      span(4, 3, [2, 3], chatSpan(1, 1)),
      span(3, 2, [2, 4], { 'openinference.span.kind': 'AGENT' }),
      span(2, 1, [1, 5], toolSpan('ask')),
    ];
    expect(Object.keys(stories(receive(spans)))).toEqual([TRACE, `child of ${TRACE}`]);
  });
});
