// The runs that the web app's tests look at.

export const of = (session_id: string, events: object[]) => events.map((event) => ({ session_id, ...event }));

export const bash = (command: string, output: string, success = true) => ({
  type: 'tool_invoked',
  name: 'bash',
  params: { command },
  output,
  success,
});

const model = (prompt_tokens: number, cost_usd: number, more: object = {}) => ({
  type: 'llm_called',
  model: 'gpt-4o',
  prompt_tokens,
  completion_tokens: 100,
  context_budget: 4000,
  cost_usd,
  ...more,
});

/** Each call in an iteration of its own, after the model call that chose it. */
const iterations = (calls: object[]) =>
  calls.flatMap((call, index) => [
    model(900, 0.05, { iteration: index + 1 }),
    { ...call, iteration: index + 1 },
  ]);

export const LONG_OUTPUT = `${'def check(token): pass\n'.repeat(50)}# the last line`;
export const failure = bash('pytest', 'AssertionError: token expired', false);

const stuck = of('stuck', [
  { type: 'session_started', agent_id: 'coder', task: 'Fix the login test', budget: { max_tool_calls: 20 } },
  ...iterations([bash('cat login.py', LONG_OUTPUT), failure, failure, failure]),
  { type: 'child_spawned', child_session_id: 'helper', task: 'Read the clock code' },
]);

const helper = of('helper', [
  { type: 'session_started', parent_session_id: 'stuck', task: 'Read the clock code' },
  { type: 'session_ended', status: 'cancelled' },
]);

const fixed = of('fixed', [
  { type: 'session_started', agent_id: 'coder', task: 'Repair the signup form' },
  ...iterations([
    bash('cat login.py', LONG_OUTPUT),
    bash('patch -p1', 'patched zeppelin.py'),
    bash('pytest', 'ok'),
  ]),
  { type: 'session_ended', status: 'completed', stop_reason: 'end_turn', answer: 'It works.' },
]);

const planned = of(
  'planned',
  [
    { type: 'session_started', agent_id: 'planner', task: 'Plan the new login' },
    { type: 'workflow_updated', slug: 'add-auth', status: 'drafting' },
    model(1000, 0.25, { capability: 'planning' }),
    model(2000, 0.5, { capability: 'coding' }),
    model(4000, 1, { capability: 'coding', context_truncated: true }),
    model(3000, 0.25, { capability: 'writing' }),
    bash('make', 'PermissionError: disk is read-only', false),
    { type: 'session_ended', status: 'failed' },
  ].map((event) => ({ ...event, trace_id: 'auth' })),
);

/** Of twelve turns with examples all complete, and of twelve without a quarter do. */
const cohorts = Array.from({ length: 24 }, (_, index) =>
  of(`turn-${index}`, [
    ...(index < 12
      ? [{ type: 'examples_retrieved', turn_idx: 0, retrieved_ids: ['1'], retrieved_scores: [2] }]
      : []),
    {
      type: 'turn_ended',
      turn_idx: 0,
      completed: index < 15,
      iterations: 3 + (index % 2),
      tool_error_count: 0,
    },
  ]).map((event) => ({ ...event, timestamp: Date.now() - 2 * 86_400_000 })),
).flat();

export const STORY = [...cohorts, ...stuck, ...helper, ...fixed, ...planned];

export const CHAT_FILE = JSON.stringify([
  { role: 'user', content: 'Count the files in src' },
  {
    role: 'assistant',
    tool_calls: [
      { id: 'c1', type: 'function', function: { name: 'shell', arguments: '{"command":"ls src"}' } },
    ],
  },
  { role: 'tool', tool_call_id: 'c1', content: 'a.ts b.ts' },
  { role: 'assistant', content: 'There are two.' },
]);
