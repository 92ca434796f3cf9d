export interface Snippet {
  readonly id: string;
  readonly name: string;
  readonly about: string;
  readonly code: string;
}

/** How to reach the server at `url`. Where it needs a key, each takes it from TRIMTAB_API_KEY. */
export function snippets(url: string, keyed: boolean): Snippet[] {
  const curl = keyed ? 'curl -H "Authorization: Bearer $TRIMTAB_API_KEY"' : 'curl';
  const failure = (call: number) =>
    `{"type":"tool_invoked","session_id":"hello","event_id":"e${call}","name":"pytest","output":"1 failed","success":false}`;
  return [
    {
      id: '',
      name: 'HTTP',
      about:
        'From any language: post events, then ask what to tell the agent. This one fails the same test three times.',
      code: `${curl} ${url}/v1/events --data-binary @- <<'EOF'
{"type":"session_started","session_id":"hello","agent_id":"coder","task":"Fix the login test"}
${[1, 2, 3].map(failure).join('\n')}
EOF

${curl} '${url}/v1/sessions/hello/context?after=e3&since=0'`,
    },
    {
      id: 'sdk',
      name: 'TypeScript',
      about:
        'With the package @trimtab/sdk. Recording returns at once, and the agent goes on if Trimtab is down.',
      code: `import { Trimtab, withAdvice } from '@trimtab/sdk';

const trimtab = new Trimtab({ url: '${url}' });
const session = trimtab.session({ agent_id: 'coder', task: 'Fix the login test' });

// In the agent's loop: record each call, and end the next prompt with the feedback.
session.llmCalled({ model: 'gpt-4o', prompt_tokens: 1200, completion_tokens: 80 });
session.toolInvoked({ name: 'bash', params: { command: 'pytest' }, output: '1 failed', success: false });
const messages = withAdvice([{ role: 'user', content: 'Fix the login test' }], await session.advice());

session.end({ status: 'completed' });
await trimtab.close();`,
    },
    {
      id: 'otel',
      name: 'OpenTelemetry',
      about:
        'For an agent that already makes gen_ai, OpenInference or AI SDK spans: point its exporter here.',
      code: [
        `export OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=${url}/v1/traces`,
        'export OTEL_EXPORTER_OTLP_TRACES_PROTOCOL=http/protobuf',
        ...(keyed
          ? ['export OTEL_EXPORTER_OTLP_TRACES_HEADERS="Authorization=Bearer%20$TRIMTAB_API_KEY"']
          : []),
      ].join('\n'),
    },
    {
      id: 'claude-code',
      name: 'Coding agents',
      about:
        "This adds a hook to the agent's settings, which records each session and hands it the feedback. In place of claude-code, name codex, gemini, qwen, copilot, cursor or opencode.",
      code: `trimtab connect claude-code --url ${url}\ntrimtab doctor --url ${url}`,
    },
    {
      id: 'files',
      name: 'Files',
      about:
        'Drop a trajectory file on this page, or import whole folders. Claude Code, Codex, OpenHands, SWE-agent, ATIF, OTLP and chat messages are all read.',
      code: `trimtab import --url ${url} ~/.claude/projects`,
    },
  ];
}
