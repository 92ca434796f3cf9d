// One run as Langfuse and as LangSmith export it, newest row first: a failed call, and then a limit.

const time = (second) => `2026-01-05T10:00:0${second}.000Z`;
const LIMIT = 'GraphRecursionError("Recursion limit of 2 reached")';
const result = { type: 'tool', content: 'offline', tool_call_id: 'c1', status: 'error' };

const observation = (id, type, [start, end], more) => ({
  id,
  traceId: 't1',
  type,
  name: id,
  startTime: time(start),
  endTime: time(end),
  parentObservationId: 'graph',
  level: 'DEFAULT',
  ...more,
});

export const LANGFUSE_TRACE = {
  id: 't1',
  timestamp: time(0),
  name: 'fixer',
  sessionId: 'chat',
  userId: 'u-1',
  tags: ['eu'],
  bookmarked: false,
};

export const LANGFUSE_OBSERVATIONS = [
  observation('find', 'TOOL', [3, 4], { input: { q: 1 }, output: result }),
  observation('model', 'GENERATION', [1, 2], {
    model: 'gpt-4o',
    input: [{ role: 'user', content: 'Search' }],
    output: { role: 'assistant', content: 'Looking' },
    usageDetails: { input: 40, input_cache_read: 60, output: 6, output_reasoning: 4, total: 110 },
    costDetails: { total: 0.25 },
  }),
  observation('graph', 'CHAIN', [0, 5], { parentObservationId: null, level: 'ERROR', statusMessage: LIMIT }),
];

const uuid = (n) => `00000000-0000-4000-8000-00000000000${n}`;

const run = (n, name, run_type, [start, end], more) => ({
  id: uuid(n),
  trace_id: uuid(1),
  parent_run_id: uuid(1),
  dotted_order: [...new Set([1, n])].map((step) => `20260105T100000000000Z${uuid(step)}`).join('.'),
  session_id: 'a-project',
  name,
  run_type,
  start_time: time(start).slice(0, -1),
  end_time: time(end).slice(0, -1),
  tags: ['eu', 'seq:step:1'],
  extra: { metadata: { thread_id: 'chat', user_id: 'u-1', ls_model_name: 'gpt-4o' } },
  ...more,
});

const serialised = (name, kwargs) => ({ lc: 1, type: 'constructor', id: ['langchain', name], kwargs });
const usage_metadata = {
  input_tokens: 100,
  output_tokens: 10,
  input_token_details: { cache_read: 60 },
  output_token_details: { reasoning: 4 },
};

export const LANGSMITH_RUNS = [
  run(3, 'find', 'tool', [3, 4], { inputs: { q: 1 }, outputs: { output: result } }),
  run(2, 'ChatOpenAI', 'llm', [1, 2], {
    inputs: { messages: [[serialised('HumanMessage', { content: 'Search' })]] },
    outputs: {
      generations: [[{ message: serialised('AIMessage', { content: 'Looking', usage_metadata }) }]],
    },
    total_cost: '0.25',
  }),
  run(1, 'fixer', 'chain', [0, 5], {
    parent_run_id: null,
    error: LIMIT,
    prompt_tokens: 100,
    completion_tokens: 10,
  }),
];
