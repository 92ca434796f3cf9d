import {
  amount,
  blocks,
  fields,
  flag,
  id,
  ifObject,
  listOf,
  mapOf,
  number,
  type Shape,
  text,
  time,
  usage,
  word,
} from '../input/shape.ts';
import * as pick from '../pick.ts';
import { MAX_DEPTH } from './atif.ts';
import { statedSourceOf } from './atif-sources.ts';
import { roleOf } from './chat/messages.ts';
import { sourceOf } from './openhands/source.ts';

const ROLES = new Set<unknown>(['system', 'user', 'assistant', 'tool', 'exit']);

const call = fields({ id, name: text, function: fields({ name: text }) });
const content = blocks(fields({ name: text, is_error: flag }));
const response = { model: text, usage };
const MESSAGE = {
  ...response,
  role: word((role) => ROLES.has(roleOf({ role }))),
  content,
  timestamp: time,
  ts: time,
  output: blocks(fields({ outcome: fields({ exit_code: number }) })),
  tool_calls: listOf(call),
  tool_call_id: id,
  metrics: fields({ tokens: usage, cost: amount }),
  extra: fields({ timestamp: time, returncode: number, cost: amount, response: fields(response) }),
};
const messages = listOf(fields(MESSAGE));
const chat = fields({
  ...MESSAGE,
  messages,
  traj: messages,
  reward: number,
  request: ifObject(fields({ messages })),
  response: ifObject(fields(MESSAGE)),
});

const atifStep = fields({
  source: word((source) => statedSourceOf({ source }) !== undefined),
  is_copied_context: flag,
  timestamp: time,
  model_name: text,
  metrics: usage,
  tool_calls: listOf(fields({ tool_call_id: id, function_name: text })),
  observation: fields({ results: listOf(fields({ source_call_id: id, is_error: flag })) }),
});

const atif = (depth: number): Shape =>
  fields({
    session_id: id,
    agent: fields({ model_name: text }),
    steps: listOf(atifStep),
    final_metrics: usage,
    ...(depth < MAX_DEPTH && { subagent_trajectories: listOf(atif(depth + 1)) }),
  });

const OPENHANDS_EVENT = {
  source: word((source) => /^(?:user|agent|environment|hook)$/.test(sourceOf({ source }))),
  value: ifObject(
    fields({ usage_to_metrics: mapOf(fields({ accumulated_token_usage: usage, accumulated_cost: amount })) }),
  ),
  timestamp: time,
  action: word((action) => typeof action !== 'string' || /^[a-z_]+$/.test(action)),
  tool_name: text,
  llm_message: fields({}),
  args: fields({}),
  extras: fields({ exit_code: number, metadata: fields({ exit_code: number }) }),
  observation: ifObject(fields({ exit_code: number, is_error: flag })),
  tool_call_metadata: fields({ model_response: fields(response) }),
  llm_metrics: fields({ accumulated_token_usage: usage }),
};

const oneOf = (...words: unknown[]) => word((value) => words.includes(value));

const GEMINI_MESSAGE = {
  type: oneOf('user', 'gemini', 'info', 'warning', 'error'),
  timestamp: time,
  model: text,
  tokens: usage,
  toolCalls: listOf(fields({ id, name: text, status: text })),
};

/** By format, the fields whose loss changes a count, a time or an outcome. Trimtab's own events have their schema. */
export const SHAPES: Readonly<Record<string, Shape>> = {
  'jsonl-log': fields({
    timestamp: time,
    iteration: amount,
    depth: amount,
    tokens_in: amount,
    tokens_out: amount,
    duration_ms: amount,
    data: fields({ cached_tokens: amount, cost_usd: amount }),
  }),
  'steps-log': fields({
    type: word(
      (type) => type === 'step' || type === 'final' || !/^\W*(?:step|final)\W*$/i.test(pick.text(type)),
    ),
    timestamp: time,
    task: text,
    usage,
    completed: flag,
    observation: ifObject(fields({ success: flag })),
  }),
  atif: atif(0),
  'claude-code': fields({ timestamp: time, message: ifObject(fields({ ...response, content })) }),
  codex: fields({
    timestamp: time,
    payload: fields({
      role: oneOf('user', 'assistant', 'developer', 'system', 'tool'),
      usage,
      info: ifObject(fields({ total_token_usage: usage, last_token_usage: usage })),
    }),
  }),
  'codex-exec': fields({ usage, item: fields({ exit_code: number, status: text }) }),
  gemini: fields({ ...GEMINI_MESSAGE, messages: listOf(fields(GEMINI_MESSAGE)) }),
  qwen: fields({
    type: oneOf('user', 'assistant', 'tool_result', 'system'),
    timestamp: time,
    model: text,
    message: fields({ parts: listOf(fields({ functionCall: fields({ id, name: text }) })) }),
    usageMetadata: fields({
      promptTokenCount: amount,
      candidatesTokenCount: amount,
      totalTokenCount: amount,
    }),
    systemPayload: fields({
      uiEvent: fields({ input_token_count: amount, output_token_count: amount, total_token_count: amount }),
    }),
  }),
  copilot: fields({
    timestamp: time,
    data: fields({
      usage,
      outputTokens: amount,
      success: flag,
      toolRequests: listOf(fields({ toolCallId: id })),
    }),
  }),
  opencode: fields({
    messages: listOf(
      fields({
        info: fields({
          role: oneOf('user', 'assistant'),
          modelID: text,
          tokens: usage,
          cost: amount,
          time: fields({ created: time }),
        }),
        parts: listOf(fields({ tool: text, state: fields({ status: text }) })),
      }),
    ),
  }),
  'swe-agent': fields({
    trajectory: listOf(fields({ execution_time: amount })),
    history: listOf(fields({ ...MESSAGE, role: word((role) => ROLES.has(role)) })),
    info: fields({ exit_status: text, model_stats: usage }),
  }),
  openhands: fields({ ...OPENHANDS_EVENT, history: listOf(ifObject(fields(OPENHANDS_EVENT))) }),
  'mini-swe-agent': chat,
  cline: chat,
  'openai-responses': chat,
  'anthropic-messages': chat,
  'openai-chat': chat,
};
