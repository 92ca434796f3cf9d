import { readEvents, writeEvents } from '../src/index.ts';
import { AGENT_SAMPLES } from './agent-samples.ts';

// One small run in each format, as lists of records. Each has the quirks that its real files have.

export const at = (second) => new Date(Date.UTC(2026, 0, 5, 10, 0, second)).toISOString();
export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export async function read(content, options = {}, chunkBytes = 1 << 20) {
  const bytes = Buffer.from(Array.isArray(content) ? jsonLines(content) : content);
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += chunkBytes)
      yield bytes.subarray(start, start + chunkBytes);
  }
  const [events, skips] = [[], []];
  for await (const batch of readEvents(chunks(), { ...options, onSkip: (skip) => skips.push(skip) }))
    events.push(...batch);
  return { events, skips };
}

/** Each event in a few words. */
export function story(events) {
  const detail = {
    session_started: (e) => e.task,
    session_ended: (e) => e.status,
    message: (e) => `${e.role}: ${e.content}`,
    reasoned: (e) => e.content,
    llm_called: (e) => `${e.prompt_tokens}+${e.completion_tokens}`,
    tool_requested: (e) => `${e.name} ${JSON.stringify(e.params)}`,
    tool_invoked: (e) => `${e.name} ${JSON.stringify(e.params)} ${e.success ? '=' : 'failed:'} ${e.output}`,
    child_spawned: (e) => e.child_session_id,
    child_returned: (e) => e.child_session_id,
    turn_ended: (e) => (e.completed ? 'completed' : 'unfinished'),
    error_raised: (e) => e.error,
  };
  return events.map((e) =>
    `${'>'.repeat(e.depth ?? 0)}${e.iteration ?? '-'} ${e.type} ${detail[e.type]?.(e) ?? ''}`.trim(),
  );
}

export function totals(events) {
  const models = events.filter((event) => event.type === 'llm_called');
  return {
    calls: events.filter((event) => event.type === 'tool_invoked').length,
    prompt: models.reduce((sum, event) => sum + event.prompt_tokens, 0),
    completion: models.reduce((sum, event) => sum + event.completion_tokens, 0),
  };
}

const events = [
  { type: 'session_started', session_id: 's1', timestamp: at(0), task: 'Répare le test 🔧' },
  { type: 'llm_called', session_id: 's1', timestamp: at(1), prompt_tokens: 100, completion_tokens: 10 },
  {
    type: 'tool_invoked',
    session_id: 's1',
    name: 'bash',
    params: { command: 'ls', cwd: '/' },
    output: '{"[\\',
  },
  {
    type: 'tool_invoked',
    session_id: 's1',
    name: 'bash',
    params: { command: 'ls', cwd: '/' },
    output: '{"[\\',
  },
  { type: 'session_ended', session_id: 's1', timestamp: at(4) },
];

const log = [
  [
    'run_start',
    { iteration: 0, data: { task: 'Sum it', context_length: 40, model: null, metadata: { seed: 1 } } },
  ],
  ['llm_request', { iteration: 1, data: { prompt: 'Go' }, tokens_in: 500 }],
  ['llm_response', { iteration: 1, data: { response: 'On it' }, tokens_out: 20, duration_ms: 1200.5 }],
  ['iteration_code', { iteration: 1, data: { code: 'sum(x)' } }],
  [
    'iteration_output',
    { iteration: 1, data: { output: 'Traceback (most recent call last):' }, tokens_out: 520 },
  ],
  ['child_spawn', { iteration: 1, depth: 1, data: { child_id: 'c1', task: 'Find x' } }],
  ['iteration_code', { iteration: 2, depth: 1, parent_id: 'c1', data: { code: 'x = [1]' } }],
  ['iteration_output', { iteration: 2, depth: 1, parent_id: 'c1', data: { output: '' }, tokens_out: 7 }],
  ['child_result', { iteration: 2, data: { child_id: 'c1', result: 'x', success: true } }],
  [
    'run_end',
    { iteration: 2, data: { success: true, answer: { sum: 1 } }, tokens_in: 527, duration_ms: 9000 },
  ],
].map(([event_type, rest], index) => ({
  event_type,
  timestamp: 1767607200.25 + index,
  run_id: 'r1',
  ...rest,
}));

const step = { run_id: 'r2', task: 'Count words' };
const steps = [
  {
    type: 'step',
    ...step,
    timestamp: at(1),
    step: 1,
    action: { action: 'run_python', code: 'len(w)', rationale: 'Try', _raw: 'x' },
    observation: { success: false, stderr: 'NameError' },
    usage: { prompt_tokens: 50, completion_tokens: 5 },
  },
  {
    type: 'final',
    ...step,
    timestamp: at(2),
    completed: true,
    usage: { prompt_tokens: 80, completion_tokens: 9 },
  },
];

const said = (uuid, parentUuid, type, message, more) => ({
  type,
  uuid,
  parentUuid,
  sessionId: 'cc',
  timestamp: at(Number(uuid)),
  message,
  ...more,
});
const reply = (id, output_tokens, block) => ({
  id,
  model: 'claude-x',
  content: [block],
  usage: { input_tokens: 3, cache_read_input_tokens: 90, cache_creation_input_tokens: 7, output_tokens },
});
const result = (tool_use_id, content, is_error) => ({
  content: [{ type: 'tool_result', tool_use_id, content, is_error }],
});
const side = { isSidechain: true };
const claudeCode = [
  { type: 'summary', summary: 'Earlier', leafUuid: 'x' },
  said('1', null, 'user', { content: '<command-name>/clear</command-name>' }),
  said('2', '1', 'user', { content: '<local-command-stdout></local-command-stdout>' }),
  said('3', '2', 'user', { content: 'Fix it' }),
  said(
    '4',
    '3',
    'assistant',
    reply('m1', 1, { type: 'tool_use', id: 'a', name: 'Read', input: { file: 'a' } }),
  ),
  said(
    '5',
    '4',
    'assistant',
    reply('m1', 1, { type: 'tool_use', id: 'b', name: 'Read', input: { file: 'b' } }),
  ),
  said('6', '5', 'user', result('b', [{ type: 'text', text: 'B' }, { type: 'image' }])),
  said(
    '7',
    '6',
    'assistant',
    reply('m1', 40, { type: 'tool_use', id: 'c', name: 'Task', input: { prompt: 'Look' } }),
  ),
  said('8', '7', 'user', result('a', 'no such file', true)),
  said('9', null, 'user', { content: 'Look' }, side),
  said('10', '9', 'assistant', reply('m2', 5, { type: 'text', text: 'Seen' }), side),
  said('11', '8', 'user', result('c', 'Seen')),
  { type: 'progress', sessionId: 'cc', uuid: 'p', data: {} },
  said('12', '11', 'assistant', reply('m3', 2, { type: 'text', text: 'Done' })),
];

const used = (input_tokens, output_tokens) => ({ input_tokens, output_tokens, cached_input_tokens: 4 });
const counted = (total, last) => [
  'event_msg',
  { type: 'token_count', info: { total_token_usage: total, last_token_usage: last } },
];
const item = (role, text) => [
  'response_item',
  { type: 'message', role, content: [{ type: 'input_text', text }] },
];
const codex = [
  [
    'session_meta',
    { id: 'cx', source: { subagent: { thread_spawn: { parent_thread_id: 'up', depth: 1 } } } },
  ],
  item('user', '<environment_context/>'),
  ['turn_context', { model: 'gpt-x' }],
  item('user', 'Test it'),
  ['event_msg', { type: 'user_message', message: 'Test it' }],
  ['response_item', { type: 'function_call', call_id: 'a', name: 'shell', arguments: '{"cmd":"make"}' }],
  ['response_item', { type: 'custom_tool_call', call_id: 'b', name: 'apply_patch', input: '*** Begin' }],
  counted(used(10, 2), used(10, 2)),
  [
    'response_item',
    { type: 'custom_tool_call_output', call_id: 'b', output: '{"output":"ok","metadata":{"exit_code":0}}' },
  ],
  ['response_item', { type: 'function_call_output', call_id: 'a', output: 'Exit code: 2' }],
  counted(used(10, 2), used(10, 2)),
  item('assistant', 'Broken'),
  counted(used(30, 5), used(20, 3)),
  ['event_msg', { type: 'task_complete' }],
].map(([type, payload], index) => ({ timestamp: at(index), type, payload }));

const atifCall = (tool_call_id, n) => ({ tool_call_id, function_name: 'get', arguments: { n } });
const atif = [
  {
    schema_version: 'ATIF-v1.7',
    session_id: 'at',
    agent: { name: 'bot', version: '1' },
    steps: [
      { step_id: 1, source: 'user', message: [{ type: 'text', text: 'Get both' }], timestamp: at(0) },
      {
        step_id: 2,
        source: 'agent',
        message: '',
        metrics: { prompt_tokens: 60, completion_tokens: 6, cached_tokens: 50 },
        tool_calls: [atifCall('a', 1), atifCall('b', 2)],
        observation: {
          results: [
            { source_call_id: 'b', content: 'two', subagent_trajectory_ref: [{ trajectory_id: 'kid' }] },
            { content: { n: 1 } },
          ],
        },
      },
    ],
    subagent_trajectories: [
      {
        session_id: 'at',
        trajectory_id: 'kid',
        agent: { name: 'helper', version: '1' },
        steps: [
          {
            step_id: 1,
            source: 'agent',
            message: 'old',
            is_copied_context: true,
            metrics: { prompt_tokens: 60 },
          },
          {
            step_id: 2,
            source: 'agent',
            message: 'two',
            metrics: { prompt_tokens: 9, completion_tokens: 1 },
          },
        ],
      },
    ],
    final_metrics: { total_prompt_tokens: 69, total_completion_tokens: 7 },
  },
];

const chatCall = (id, name, args) => ({ id: `call_0123456789abc${id}`, function: { name, arguments: args } });
const chat = [
  { role: 'system', content: 'Be brief' },
  { role: 'user', content: [{ type: 'text', text: 'Weather?' }] },
  {
    role: 'assistant',
    content: '<think>Ask</think>',
    tool_calls: [chatCall('a', 'sky', '{"city":"Oslo"}'), chatCall('b', 'sky', '{"city":')],
  },
  { role: 'tool', tool_call_id: 'call_0123456789abcb', content: 'Error: bad JSON' },
  { role: 'tool', tool_call_id: 'call_0123456789abca', content: 'Rain' },
  { role: 'assistant', content: 'Rain' },
];

const completion = (id, prompt_tokens, message) => ({
  id,
  model: 'm',
  usage: { prompt_tokens, completion_tokens: 2 },
  choices: [{ message }],
});
const miniReply = (content, n) => ({
  role: 'assistant',
  content,
  extra: { response: completion(`r${n}`, n) },
});
const mini = [
  {
    trajectory_format: 'mini-swe-agent-1',
    instance_id: 'bug-1',
    info: { exit_status: 'Submitted', submission: 'diff' },
    messages: [
      { role: 'user', content: 'Solve' },
      miniReply('Hm', 10),
      { role: 'user', content: 'Please always provide EXACTLY ONE action' },
      miniReply('```bash\nfalse\n```', 20),
      { role: 'user', content: '<returncode>1</returncode>' },
      miniReply('```bash\necho COMPLETE_TASK_AND_SUBMIT_FINAL_OUTPUT\n```', 30),
      { role: 'user', content: 'diff' },
    ],
  },
];

const sweAgent = [
  {
    environment: 'bug-2',
    trajectory: [
      { action: 'open a.py', thought: 'Read', observation: 'code', execution_time: 0.25 },
      { action: 'ls -a\n', thought: '', observation: 'a.py' },
      { action: '', thought: 'Exit due to cost limit', observation: '' },
    ],
    history: [
      { role: 'user', content: 'A demonstration', is_demo: true },
      { role: 'user', content: 'Solve' },
      { role: 'assistant', action: 'open a.py', tool_calls: [chatCall('a', 'open', '{"path":"a.py"}')] },
    ],
    info: {
      exit_status: 'exit_cost',
      model_stats: { tokens_sent: 900, tokens_received: 30, instance_cost: 0.1 },
    },
  },
];

const both = completion('r1', 70, {
  tool_calls: [chatCall('a', 'execute_bash', '{"command":"make"}'), chatCall('b', 'view', '{}')],
});
const made = (id) => ({
  tool_call_metadata: { tool_call_id: `call_0123456789abc${id}`, model_response: both },
});
const openHands = [
  { source: 'user', action: 'message', args: { content: 'Build' } },
  { source: 'agent', action: 'run', args: { command: 'make', thought: 'Go' }, ...made('a') },
  { source: 'agent', action: 'read', args: {}, ...made('b') },
  { source: 'agent', observation: 'read', cause: 2, content: 'text', ...made('b') },
  {
    source: 'agent',
    observation: 'run',
    cause: 1,
    content: 'no rule',
    extras: { metadata: { exit_code: 2 } },
  },
  { source: 'environment', observation: 'agent_state_changed', content: '' },
  { source: 'agent', action: 'finish', args: { final_thought: 'Gave up' } },
].map((event, id) => ({ id, timestamp: at(id), ...event }));

const stats = (prompt_tokens, completion_tokens) => ({
  kind: 'ConversationStateUpdateEvent',
  key: 'stats',
  value: {
    usage_to_metrics: {
      default: { model_name: 'm', accumulated_token_usage: { prompt_tokens, completion_tokens } },
    },
  },
});
const openHandsV1 = [
  { kind: 'MessageEvent', source: 'user', llm_message: { content: [{ type: 'text', text: 'Build' }] } },
  stats(40, 4),
  {
    kind: 'ActionEvent',
    tool_name: 'terminal',
    tool_call_id: 'a',
    llm_response_id: 'r1',
    action: { command: 'make', kind: 'A' },
  },
  {
    kind: 'ObservationEvent',
    tool_call_id: 'a',
    observation: { content: [{ type: 'text', text: 'ok' }], exit_code: 0 },
  },
  stats(100, 9),
  { kind: 'MessageEvent', source: 'agent', llm_response_id: 'r2', llm_message: { content: 'Built' } },
].map((event, id) => ({ id: `e${id}`, timestamp: at(id), source: 'environment', ...event }));

export const TRACE = '0af7651916cd43dd8448eb211c80319c';

/** A span in OTLP's JSON form. Ids are small numbers, and times are seconds into the run. */
export function span(id, parent, [start, end], attributes, more) {
  const hex = (n) => n.toString(16).padStart(16, '0');
  const nanos = (second) => `${Date.parse(at(second))}000000`;
  const wrap = (value) => (typeof value === 'number' ? { intValue: String(value) } : { stringValue: value });
  return {
    traceId: TRACE,
    spanId: hex(id),
    parentSpanId: parent ? hex(parent) : '',
    name: 'span',
    startTimeUnixNano: nanos(start),
    endTimeUnixNano: nanos(end),
    attributes: Object.entries(attributes).map(([key, value]) => ({ key, value: wrap(value) })),
    ...more,
  };
}

export const request = (...spans) => ({ resourceSpans: [{ scopeSpans: [{ spans }] }] });
export const chatSpan = (input, output) => ({
  'gen_ai.operation.name': 'chat',
  'gen_ai.usage.input_tokens': input,
  'gen_ai.usage.output_tokens': output,
});
export const toolSpan = (name) => ({
  'gen_ai.operation.name': 'execute_tool',
  'gen_ai.tool.name': name,
  'gen_ai.tool.call.arguments': '{}',
});

const prompt = JSON.stringify([{ role: 'user', parts: [{ type: 'text', content: 'Search' }] }]);
const otlp = [
  request(
    span(4, 1, [5, 6], chatSpan(20, 2)),
    span(3, 1, [3, 4], toolSpan('find'), { status: { code: 2, message: 'offline' } }),
    span(2, 1, [1, 2], { ...chatSpan(10, 1), 'gen_ai.input.messages': prompt }),
    span(1, 0, [0, 7], { ...chatSpan(30, 3), 'gen_ai.operation.name': 'invoke_agent' }),
  ),
];

export const SAMPLES = {
  events,
  log,
  steps,
  claudeCode,
  codex,
  atif,
  chat,
  mini,
  sweAgent,
  openHands,
  openHandsV1,
  otlp,
  ...AGENT_SAMPLES,
};

export async function written(events, format) {
  let text = '';
  for await (const piece of writeEvents([events], format)) text += piece;
  return text;
}
