/** An untimed ATIF run that makes one call a step, and then answers if it is `done`. */
export const atifRun = (session_id: string, commands: string[], done = true) => ({
  schema_version: 'ATIF-v1.7',
  session_id,
  agent: { name: 'shell' },
  steps: [
    { source: 'user', message: 'Look around' },
    ...commands.map((command) => ({
      source: 'agent',
      tool_calls: [{ tool_call_id: 'call_1', function_name: 'bash', arguments: { command } }],
      observation: { results: [{ content: 'ok' }] },
    })),
    ...(done ? [{ source: 'agent', message: 'Done' }] : []),
  ],
});
