import {
  amount,
  blocks,
  fields,
  flag,
  id,
  ifObject,
  listOf,
  number,
  type Shape,
  text,
  time,
  usage,
} from '../input/shape.ts';

const call = fields({ id, name: text, function: fields({ name: text }) });
const content = blocks(fields({ name: text, is_error: flag }));
const response = { model: text, usage };
const MESSAGE = {
  ...response,
  role: text,
  content,
  timestamp: time,
  ts: time,
  tool_calls: listOf(call),
  tool_call_id: id,
  metrics: ifObject(fields({ tokens: usage, cost: amount })),
  extra: ifObject(
    fields({ timestamp: time, returncode: number, cost: amount, response: ifObject(fields(response)) }),
  ),
};
const messages = listOf(fields(MESSAGE));
const chat = fields({
  ...MESSAGE,
  messages,
  traj: messages,
  reward: number,
  response: ifObject(fields(response)),
});

const atifStep = fields({
  timestamp: time,
  model_name: text,
  metrics: usage,
  tool_calls: listOf(fields({ tool_call_id: id, function_name: text })),
  observation: fields({ results: listOf(fields({ source_call_id: id, is_error: flag })) }),
});

const OPENHANDS_EVENT = {
  timestamp: time,
  tool_name: text,
  args: fields({}),
  extras: fields({ exit_code: number, metadata: ifObject(fields({ exit_code: number })) }),
  observation: ifObject(fields({ exit_code: number, is_error: flag })),
  tool_call_metadata: fields({ model_response: fields(response) }),
  llm_metrics: fields({ accumulated_token_usage: usage }),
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
    timestamp: time,
    task: text,
    usage,
    completed: flag,
    observation: ifObject(fields({ success: flag })),
  }),
  atif: fields({
    session_id: id,
    agent: fields({ model_name: text }),
    steps: listOf(atifStep),
    final_metrics: usage,
  }),
  'claude-code': fields({ timestamp: time, message: ifObject(fields({ ...response, content })) }),
  codex: fields({
    timestamp: time,
    payload: fields({ info: ifObject(fields({ total_token_usage: usage, last_token_usage: usage })) }),
  }),
  'swe-agent': fields({
    trajectory: listOf(fields({ execution_time: amount })),
    history: messages,
    info: fields({ exit_status: text, model_stats: usage }),
  }),
  openhands: fields({ ...OPENHANDS_EVENT, history: listOf(ifObject(fields(OPENHANDS_EVENT))) }),
  'mini-swe-agent': chat,
  cline: chat,
  'openai-responses': chat,
  'anthropic-messages': chat,
  'openai-chat': chat,
};
