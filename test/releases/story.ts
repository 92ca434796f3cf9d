const call = (index: number, command: string, output: string, success = true) => ({
  type: 'tool_invoked',
  event_id: `call-${index}`,
  iteration: index,
  name: 'bash',
  params: { command },
  output,
  success,
});

export const failingTest = (index: number) => call(index, 'pytest', '1 failed: assert 401 == 200', false);

function session(session_id: string, events: readonly object[]) {
  return events.map((event, index) => ({
    session_id,
    event_id: `event-${index}`,
    timestamp: `2026-01-05T10:00:${String(index).padStart(2, '0')}.000001Z`,
    ...event,
  }));
}

/** What every release's fixtures hold: a run that is stuck, one that has ended, and one to erase. */
export const STORY = [
  ...session('stuck', [
    { type: 'session_started', agent_id: 'coder', task: 'Fix the login test', budget: { max_tool_calls: 4 } },
    { type: 'workflow_updated', trace_id: 't1', slug: 'login', status: 'implementing' },
    {
      type: 'llm_called',
      trace_id: 't1',
      model: 'gpt-4o',
      prompt_tokens: 1200,
      completion_tokens: 80,
      cost_usd: 0.25,
    },
    failingTest(1),
    failingTest(2),
    failingTest(3),
  ]),
  ...session('ended', [
    { type: 'session_started', agent_id: 'writer', task: 'Translate the café menu' },
    { type: 'message', role: 'user', content: 'Translate the café menu', attributes: { language: '日本語' } },
    call(1, 'cat menu.txt', 'soupe à l’oignon'),
    { type: 'message', role: 'assistant', content: 'Onion soup' },
    { type: 'session_ended', status: 'completed', stop_reason: 'end_turn' },
  ]),
  ...session('erased', [{ type: 'session_started', task: 'Forget this' }]),
];

/** From release 0.2.0 on: a run that is long enough to be packed into a block of the local log, and is then retired. */
export const LONG_RUN = [
  { type: 'session_started', agent_id: 'reader', labels: { version: '2' } },
  ...[1, 2, 3].map((index) =>
    call(index, `cat ${index}.log`, `cat: ${index}.log: ${'x'.repeat(200_000)}`, false),
  ),
  ...Array.from({ length: 1100 }, (_, index) => ({ type: 'iteration_started', iteration: index + 4 })),
  { type: 'session_ended', status: 'completed' },
  { type: 'turn_ended', completed: true },
  { type: 'verdict_given', outcome: 'failure' },
].map((event, index) => ({
  session_id: 'long',
  event_id: `event-${index}`,
  timestamp: '2026-01-05T11:00:00Z',
  ...event,
}));

/** The routes whose answers a later release must still give. */
export const ROUTES = [
  '/v1/sessions/stuck/context',
  '/v1/sessions/stuck/events',
  '/v1/sessions/stuck/assessments',
  '/v1/sessions/ended/events',
  '/v1/sessions',
  '/trajectory-api/workflows/login',
  '/v1/trajectories?session_id=ended',
];
