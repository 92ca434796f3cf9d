export const SECRET = `sk-${'a1B2c3D4'.repeat(5)}`;

/** A short run that ends as told. */
export function run(session_id: string, task: string, end: object = {}) {
  return [
    { type: 'session_started', agent_id: 'coder', task },
    { type: 'llm_called', iteration: 1, model: 'gpt-4o', prompt_tokens: 100, completion_tokens: 20 },
    {
      type: 'tool_invoked',
      iteration: 1,
      name: 'bash',
      params: { command: 'pytest' },
      output: `Error: ${session_id.length} failed, ${SECRET}`,
      success: false,
    },
    {
      type: 'tool_invoked',
      iteration: 2,
      name: 'edit',
      params: { path: 'src/auth.py' },
      output: `saved by ${session_id}`,
    },
    { type: 'session_ended', status: 'completed', stop_reason: 'end_turn', answer: 'Done.', ...end },
  ].map((event, at) => ({ ...event, session_id, event_id: `e${at}`, timestamp: `2026-01-05T10:00:0${at}Z` }));
}

/** A run in which one call fails the same way again and again. */
export const stuck = (session_id: string) => [
  { type: 'session_started', session_id, task: 'Deploy it' },
  ...Array.from({ length: 6 }, () => ({
    type: 'tool_invoked',
    session_id,
    name: 'bash',
    params: { command: 'make' },
    output: 'make: permission denied',
    success: false,
  })),
];
