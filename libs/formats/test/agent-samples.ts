// One small run of each coding agent that has no sample in samples.ts, and builders for the records of its files.

const at = (second) => new Date(Date.UTC(2026, 0, 5, 10, 0, second)).toISOString();
const timed = (records) => records.map((record, index) => ({ timestamp: at(index), ...record }));

export const execItem = (id, item, type = 'item.completed') => ({ type, item: { id, ...item } });
const command = { type: 'command_execution', command: 'make' };
const codexExec = [
  { type: 'thread.started', thread_id: 'ex' },
  execItem('item_0', { type: 'error', message: 'No metadata for this model' }),
  { type: 'turn.started' },
  execItem('item_1', { type: 'reasoning', text: 'Build first' }),
  execItem('item_2', { ...command, status: 'in_progress' }, 'item.started'),
  execItem('item_2', { ...command, aggregated_output: 'no rule', exit_code: 2, status: 'failed' }),
  execItem('item_3', {
    type: 'mcp_tool_call',
    tool: 'find',
    arguments: { n: 1 },
    error: { message: 'offline' },
    status: 'failed',
  }),
  execItem('item_4', { type: 'file_change', changes: [{ path: 'a', kind: 'add' }], status: 'completed' }),
  execItem('item_5', { type: 'agent_message', text: 'Added a' }),
  { type: 'turn.completed', usage: { input_tokens: 90, cached_input_tokens: 30, output_tokens: 9 } },
];

export const functionResponse = (id, name, response, more) => ({
  functionResponse: { id, name, response, ...more },
});
export const geminiHeader = { sessionId: 'gm', projectHash: 'p', kind: 'main' };
export const geminiUser = (id, ...texts) => ({ id, type: 'user', content: texts.map((text) => ({ text })) });
export const geminiReply = (id, content, input, more) => ({
  id,
  type: 'gemini',
  content,
  model: 'gemini-x',
  tokens: { input, output: 3, thoughts: 4, tool: 1, cached: 2 },
  ...more,
});
const make = { id: 'c', name: 'run_shell_command', args: { command: 'make' } };
const noRule =
  '<untrusted_context>\nOutput: no rule\nExit Code: 2\nProcess Group PGID: 7\n</untrusted_context>';
const made = functionResponse('c', make.name, { output: noRule });
const thoughts = [{ subject: 'Plan', description: 'Build first' }];
const gemini = timed([
  geminiHeader,
  geminiUser('u0', '<session_context>Linux</session_context>'),
  geminiUser('u1', 'Build it'),
  { $set: { lastUpdated: at(2) } },
  geminiReply('g1', '', 10, { thoughts }),
  geminiReply('g1', '', 10, { thoughts, toolCalls: [{ ...make, status: 'scheduled' }] }),
  geminiReply('g1', '', 10, { thoughts, toolCalls: [{ ...make, status: 'success', result: [made] }] }),
  { id: 'u2', type: 'user', content: [made] },
  geminiReply('g2', 'Broken', 20),
  { $patch: { updates: [{ id: 'g2', content: [{ text: 'Broken' }] }] } },
]);

export const qwenLine = (uuid, type, parts, more) => ({
  uuid,
  sessionId: 'qw',
  type,
  message: { parts },
  ...more,
});
export const qwenUsage = (promptTokenCount) => ({
  usageMetadata: {
    promptTokenCount,
    candidatesTokenCount: 3,
    thoughtsTokenCount: 4,
    totalTokenCount: promptTokenCount + 7,
  },
});
export const qwenResponse = (uuid, input_token_count, more) => ({
  uuid,
  sessionId: 'qw',
  type: 'system',
  systemPayload: {
    uiEvent: {
      'event.name': 'qwen-code.api_response',
      model: 'qwen-x',
      prompt_id: 'qw########0',
      input_token_count,
      output_token_count: 3,
      total_token_count: input_token_count + 7,
      ...more,
    },
  },
});
const delegation = { functionCall: { id: 'c', name: 'agent', args: { prompt: 'Look' } } };
const qwen = timed([
  qwenLine('u1', 'user', [{ text: 'Build it' }]),
  qwenResponse('t1', 10),
  qwenLine('a1', 'assistant', [{ text: 'Ask first', thought: true }, delegation], qwenUsage(10)),
  qwenResponse('t2', 5, { prompt_id: 'qw#helper-c#0', subagent_id: 'helper-c' }),
  qwenLine('r1', 'tool_result', [functionResponse('c', 'agent', { error: 'gave up' })]),
  qwenResponse('t3', 20),
  qwenLine('a2', 'assistant', [{ text: 'Broken' }], qwenUsage(20)),
  qwenResponse('t4', 2, { prompt_id: 'title' }),
]);

export const copilotEvents = (events) =>
  timed(events.map(([type, data = {}, agentId], index) => ({ id: `e${index}`, type, data, agentId })));
export const copilotUsage = (inputTokens, more) => ({
  usage: { model: 'gpt-x', inputTokens, outputTokens: 3, ...more },
});
const task = { toolCallId: 'c', name: 'task', arguments: { prompt: 'Build' } };
const copilot = copilotEvents([
  ['session.start', { sessionId: 'cp', startTime: at(0) }],
  ['user.message', { content: 'Build it', transformedContent: '<now/> Build it' }],
  ['assistant.turn_start'],
  ['session.usage_record', copilotUsage(10)],
  ['assistant.message', { content: '', toolRequests: [task] }],
  ['tool.execution_start', { ...task, toolName: 'task' }],
  ['subagent.started', { toolCallId: 'c' }, 'cp:kid'],
  ['assistant.turn_start', {}, 'cp:kid'],
  ['session.usage_record', copilotUsage(5), 'cp:kid'],
  [
    'assistant.message',
    { toolRequests: [{ toolCallId: 'd', name: 'bash', arguments: { command: 'make' } }] },
    'cp:kid',
  ],
  [
    'tool.execution_complete',
    { toolCallId: 'd', success: true, result: { content: 'no rule\n<exited with exit code 2>' } },
    'cp:kid',
  ],
  ['subagent.failed', { toolCallId: 'c', error: 'gave up' }, 'cp:kid'],
  ['tool.execution_complete', { toolCallId: 'c', success: false, error: { message: 'gave up' } }],
  ['assistant.turn_start'],
  ['session.usage_record', copilotUsage(20)],
  ['assistant.message', { content: 'Broken', toolRequests: [] }],
  ['session.shutdown', { modelMetrics: { 'gpt-x': { usage: { inputTokens: 35, outputTokens: 9 } } } }],
]);

export const opencodeUser = (id, created, ...parts) => ({
  info: { id, role: 'user', time: { created } },
  parts,
});
export const opencodeReply = (id, created, input, parts, more) => ({
  info: {
    id,
    role: 'assistant',
    modelID: 'gpt-x',
    time: { created, completed: created },
    tokens: { input, output: 3, reasoning: 4, cache: { read: 2, write: 1 } },
    ...more,
  },
  parts,
});
export const words = (text, more) => ({ type: 'text', text, ...more });
export const OPENED = Date.parse(at(0));
const state = { status: 'completed', input: { command: 'make' }, output: 'no rule', metadata: { exit: 2 } };
const opencode = [
  {
    info: { id: 'ses_a', time: { created: OPENED } },
    messages: [
      opencodeUser('m1', OPENED, words('The user opened a.c', { synthetic: true }), words('Build it')),
      opencodeReply('m2', OPENED + 1, 10, [{ id: 'p1', type: 'tool', tool: 'bash', callID: 'c', state }]),
      opencodeReply('m3', OPENED + 2, 20, [words('Broken')]),
    ],
  },
];

export const AGENT_SAMPLES = { codexExec, gemini, qwen, copilot, opencode };
