import { at } from './samples.ts';

// One small run in each of the formats that look like chat.

const text = (words) => ({ type: 'text', text: words });
const user = (...blocks) => ({
  role: 'user',
  content: blocks.map((block) => (block.type ? block : text(block))),
});
const reply = (...blocks) => ({ ...user(...blocks), role: 'assistant' });
const use = (id, name, input) => ({ type: 'tool_use', id, name, input });
const details = (second) => `<environment_details>\n# Current Time\n${at(second)}\n</environment_details>`;

export const clineXml = [
  user('<task>\nFix the page\n</task>', '\n# task_progress RECOMMENDED\nKeep a list.', details(0)),
  reply(
    '<thinking>Look at <read_file></read_file> first</thinking>Reading.\n<read_file>\n<path>a.html</path>\n</read_file>',
  ),
  user("[read_file for 'a.html'] Result:", '<p><feedback>none</feedback></p>', details(1)),
  reply(
    '<write_to_file>\n<path>a.html</path>\n<content>\n<content>hi</content>\n</content>\n</write_to_file>',
  ),
  user(
    "[write_to_file for 'a.html'] Result:",
    'The user denied this operation.',
    'The user provided the following feedback:\n<feedback>\nUse b.html\n</feedback>',
    details(2),
  ),
  reply('I will.'),
  user('[ERROR] You did not use a tool in your previous response!', details(3)),
  reply('<execute_command><command>test -f [b]</command></execute_command>'),
  user(
    `[execute_command for 'test -f [b]'] Result:\nCommand executed in terminal.\nExit code: 1\n\n${details(4)}`,
  ),
  reply('<attempt_completion>\n<result>Done</result>\n</attempt_completion>'),
];

export const clineNative = [
  user('<task>\nList both\n</task>', details(0)),
  {
    ...reply(
      use('toolu_0123456789abcdef', 'list_files', { path: 'a' }),
      use('toolu_2', 'list_files', { path: 'b' }),
    ),
    modelInfo: { modelId: 'claude-sonnet-4-5', providerId: 'anthropic' },
    metrics: { tokens: { prompt: 10, completion: 5, cached: 90 }, cost: 0.01 },
  },
  user(
    "[list_files for 'a'] Result:\none",
    "[list_files for 'b'] Result:\nThe tool execution failed",
    details(1),
  ),
  reply(use('toolu_3', 'ask_followup_question', { question: 'Make b?' })),
  user({ type: 'tool_result', tool_use_id: 'toolu_3', content: '<answer>\nYes\n</answer>' }, details(2)),
  reply(use('toolu_4', 'execute_command', { command: 'mkdir b' })),
  user(
    { type: 'tool_result', tool_use_id: 'toolu_4', content: '{"status":"error","error":"no"}' },
    details(3),
  ),
];

const call = (call_id, parcel) => ({
  type: 'function_call',
  call_id,
  name: 'track',
  arguments: `{"parcel":${parcel}}`,
});
const output = (call_id, words) => ({ type: 'function_call_output', call_id, output: words });
const said = (words) => ({
  type: 'message',
  role: 'assistant',
  content: [{ type: 'output_text', text: words }],
});

export const responses = [
  { role: 'user', content: 'Find both parcels' },
  { type: 'reasoning', summary: [{ type: 'summary_text', text: 'Ask twice' }] },
  call('call_0123456789abcdef', 1),
  call('call_2', 2),
  output('call_2', 'An error occurred while running the tool.'),
  output('call_0123456789abcdef', 'in Oslo'),
  { type: 'shell_call', call_id: 'call_3', action: { commands: ['ping'] } },
  {
    type: 'shell_call_output',
    call_id: 'call_3',
    output: [{ stdout: '', stderr: 'down', outcome: { type: 'exit', exit_code: 2 } }],
  },
  { type: 'mcp_call', id: 'mcp_1', name: 'locate', arguments: '{}', error: 'timed out' },
  { type: 'web_search_call', id: 'ws_1', status: 'completed', action: { query: 'strike' } },
  said('One is in Oslo.'),
];

const response = (id, items, input_tokens) => ({
  object: 'response',
  id,
  model: 'gpt-5',
  service_tier: 'flex',
  output: items,
  usage: { input_tokens, input_tokens_details: { cached_tokens: 4 }, output_tokens: 2 },
});

export const responsesLog = [
  {
    request: { instructions: 'Be brief', input: 'Find it' },
    response: response('resp_0123456789abcdef', [call('c', 1)], 10),
  },
  {
    request: { previous_response_id: 'resp_0123456789abcdef', input: [output('c', 'in Oslo')] },
    response: response('resp_2', [said('Oslo.')], 20),
  },
];

const message = (content, usage) => ({
  type: 'message',
  role: 'assistant',
  model: 'claude-sonnet-4-5',
  stop_reason: 'tool_use',
  content,
  usage,
});
const screenshot = { type: 'image', source: { type: 'base64', data: 'AAAA' } };

export const anthropic = [
  user('Read this', { type: 'file', file: { file_id: 'f1' } }),
  message(
    [
      { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: { query: 'tide' } },
      {
        type: 'web_search_tool_result',
        tool_use_id: 'srvtoolu_1',
        content: { type: 'web_search_tool_result_error' },
      },
      use('toolu_0123456789abcdef', 'look', {}),
    ],
    {
      input_tokens: 100,
      cache_creation_input_tokens: 30,
      cache_creation: { ephemeral_1h_input_tokens: 30 },
      output_tokens: 7,
    },
  ),
  user(
    {
      type: 'tool_result',
      tool_use_id: 'toolu_0123456789abcdef',
      is_error: false,
      content: [text('Error 404 page'), screenshot],
    },
    'Stop there',
  ),
  reply('Stopped.'),
];

const asked = [user('Look')];
const looked = message([use('toolu_0123456789abcdef', 'look', {})], { input_tokens: 5, output_tokens: 1 });
const seen = [
  ...asked,
  reply(...looked.content),
  user({ type: 'tool_result', tool_use_id: looked.content[0].id, content: 'sea' }),
];

export const anthropicLog = [
  { request: { system: 'Be brief', messages: asked }, response: { ...looked, id: 'msg_0123456789abcdef' } },
  {
    request: { system: 'Be brief', messages: seen },
    response: message([text('Sea.')], { input_tokens: 9, output_tokens: 1 }),
  },
];

export const respelledAtif = [
  {
    schema_version: 'ATIF-v1.6',
    session_id: 'respelled',
    steps: [
      { source: 'USER', message: 'List' },
      {
        source: 'Assistant',
        message: 'Listing',
        tool_calls: [{ tool_call_id: 'c', function_name: 'ls', arguments: {} }],
        observation: { results: [{ source_call_id: 'c', content: 'a' }] },
        metrics: { prompt_tokens: 30, completion_tokens: 1 },
      },
      { source: 'bot', message: 'Done', metrics: { prompt_tokens: 40, completion_tokens: 1 } },
    ],
    final_metrics: { total_prompt_tokens: 70, total_completion_tokens: 2 },
  },
];

const action = (id, path) => ({
  kind: 'ActionEvent',
  source: 'agent',
  id,
  llm_response_id: 'r',
  tool_name: 'view',
  action: { path },
});

export const openHandsByAction = [
  { kind: 'MessageEvent', source: 'user', id: 'm', timestamp: at(0), llm_message: { content: 'View all' } },
  action('a1', 'one'),
  action('a2', 'two'),
  action('a3', 'three'),
  { kind: 'ObservationEvent', source: 'environment', action_id: 'a2', observation: { content: '2' } },
  { kind: 'UserRejectObservation', source: 'environment', action_id: 'a3', rejection_reason: 'no' },
  { kind: 'ObservationEvent', source: 'environment', action_id: 'a1', observation: { content: '1' } },
];
