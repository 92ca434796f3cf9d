// The events that the analytics tests share. The workflow is the worked example of the aggregation API.

const at = (seconds: number) => new Date(Date.UTC(2026, 1, 21, 10, 0, seconds)).toISOString();

/** `count` model calls that add up to the totals given, a second apart. The first `truncated` were cut. */
function calls(
  fields: object,
  start: number,
  [count = 0, prompt = 0, completion = 0, duration = 0, truncated = 0]: number[],
) {
  const share = (total: number, index: number) => Math.floor(total / count) + (index < total % count ? 1 : 0);
  return Array.from({ length: count }, (_, index) => ({
    type: 'llm_called',
    timestamp: at(start + index),
    model: 'house-model',
    prompt_tokens: share(prompt, index),
    completion_tokens: share(completion, index),
    duration_ms: share(duration, index),
    context_budget: 64_000,
    context_truncated: index < truncated,
    ...fields,
  }));
}

const inSession = (session_id: string, events: object[]) =>
  events.map((event, index) => ({ session_id, event_id: `e${index + 1}`, ...event }));

const update = (seconds: number, status?: string, trace_id?: string) => ({
  type: 'workflow_updated',
  slug: 'add-user-authentication',
  timestamp: at(seconds),
  status,
  trace_id,
});

const bash = (seconds: number, success: boolean) => ({
  type: 'tool_invoked',
  timestamp: at(seconds),
  name: 'bash',
  params: { command: 'pytest' },
  output: success ? '3 passed' : 'AssertionError: 1 failed',
  success,
  duration_ms: 500,
});

export const SETTINGS = { prices: { 'house-model': { prompt: 2, completion: 10 } } };

export const STORY = [
  ...inSession('planner', [
    { type: 'session_started', timestamp: at(0), agent_id: 'architect', task: 'Plan the login' },
    update(0, 'drafting', 'plan-trace'),
    ...calls({ trace_id: 'plan-trace', capability: 'planning' }, 10, [3, 15_234, 3421, 45_230]),
    update(60, 'reviewing'),
    ...calls({ trace_id: 'plan-trace' }, 70, [4, 28_456, 5123, 62_100]),
    {
      type: 'examples_retrieved',
      timestamp: at(80),
      turn_idx: 0,
      retrieved_ids: ['x'],
      retrieved_scores: [1],
    },
    {
      type: 'turn_ended',
      timestamp: at(90),
      turn_idx: 0,
      completed: true,
      iterations: 7,
      tool_error_count: 0,
    },
    { type: 'session_ended', timestamp: at(100) },
  ]),
  ...inSession('coder', [
    {
      type: 'session_started',
      timestamp: at(120),
      agent_id: 'coder',
      task: 'Build the login',
      trace_id: 'build-trace',
      parent_session_id: 'planner',
    },
    ...calls({ capability: 'coding' }, 130, [8, 98_000, 32_000, 200_000, 2]),
    ...[140, 141, 142, 143, 144, 145].map((seconds) => bash(seconds, false)),
    bash(146, true),
    ...calls({ capability: 'writing' }, 150, [4, 44_890, 13_670, 112_500]),
    {
      type: 'turn_ended',
      timestamp: at(160),
      turn_idx: 0,
      completed: false,
      iterations: 12,
      tool_error_count: 6,
    },
    { type: 'session_ended', timestamp: at(170), status: 'failed', stop_reason: 'error' },
  ]),
  // It links the second trace after its calls, and from another session.
  ...inSession('dispatcher', [
    update(110, 'implementing'),
    update(400, undefined, 'build-trace'),
    update(420, 'complete'),
  ]),
  // Every event has the same time, as when one request brings events that have none.
  ...inSession(
    'quick',
    [
      { type: 'feedback_withheld', agent_id: 'coder' },
      { type: 'llm_called', capability: 'fast', prompt_tokens: 1, model: 'nobody-knows' },
      { type: 'workflow_updated', slug: 'quick fix', status: 'drafting' },
      {
        type: 'llm_called',
        capability: 'fast',
        prompt_tokens: 20,
        model: 'nobody-knows',
        context_truncated: true,
      },
      { type: 'workflow_updated', slug: 'quick fix', status: 'reviewing' },
      {
        type: 'llm_called',
        capability: 'odd',
        prompt_tokens: 9000,
        context_budget: 16_000,
        cost_usd: 0.5,
        request_id: 'r1',
      },
      { type: 'llm_called', capability: 'odd', prompt_tokens: 300, model: 'nobody-knows' },
    ].map((event) => ({ ...event, timestamp: at(500), trace_id: 'quick-trace' })),
  ),
];
