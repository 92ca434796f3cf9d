import { type Query, queryString } from '../api/client.ts';

export interface Snippet {
  readonly id: string;
  readonly name: string;
  readonly about: string;
  /** What to run first. */
  readonly install?: string;
  readonly code: string;
}

export interface Target {
  readonly url: string;
  /** Empty for the default one. */
  readonly project: string;
  /** Whether the server needs a key, which each snippet then takes from TRIMTAB_API_KEY. */
  readonly keyed: boolean;
}

const INSTALL_COMMAND = 'npm install -g path/to/trimtab';

const shellWord = (text: string) => (/^[\w:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

/** What points a command at the target. */
export const flagsFor = ({ url, project }: Target) =>
  `--url ${shellWord(url)}${project && ` --project ${shellWord(project)}`}`;

export function snippets(target: Target): Snippet[] {
  const { url, project, keyed } = target;
  const flags = flagsFor(target);
  const route = (path: string, query: Query = {}) =>
    shellWord(url + path + queryString({ ...query, project }));
  // The exporter decodes a header's value once, and the server once more.
  const headers = [
    keyed && 'Authorization=Bearer%20$TRIMTAB_API_KEY',
    project && `trimtab-project=${encodeURIComponent(encodeURIComponent(project)).replaceAll('!', '%21')}`,
  ].filter(Boolean);
  const curl = keyed ? 'curl -H "Authorization: Bearer $TRIMTAB_API_KEY"' : 'curl';
  const failure = (call: number) =>
    `{"type":"tool_invoked","session_id":"hello","event_id":"e${call}","name":"pytest","output":"1 failed","success":false}`;
  return [
    {
      id: '',
      name: 'HTTP',
      about:
        'From any language: post events, then ask what to tell the agent. This one fails the same test three times.',
      code: `${curl} ${route('/v1/events')} --data-binary @- <<'EOF'
{"type":"session_started","session_id":"hello","agent_id":"coder","task":"Fix the login test"}
${[1, 2, 3].map(failure).join('\n')}
EOF

${curl} ${route('/v1/sessions/hello/context', { after: 'e3', since: 0 })}`,
    },
    {
      id: 'sdk',
      name: 'TypeScript',
      install: 'npm install "$(npm pack --silent path/to/trimtab/libs/sdk | tail -n 1)"',
      about:
        'With the package @trimtab/sdk. Recording returns at once, and the agent goes on if Trimtab is down.',
      code: `import { Trimtab, withAdvice } from '@trimtab/sdk';

const trimtab = new Trimtab({ url: '${url}'${project && `, project: ${JSON.stringify(project)}`} });
const session = trimtab.session({ agent_id: 'coder', task: 'Fix the login test' });

// In the agent's loop: record each call, and end the next prompt with the feedback.
session.llmCalled({ model: 'gpt-4o', prompt_tokens: 1200, completion_tokens: 80 });
session.toolInvoked({ name: 'bash', params: { command: 'pytest' }, output: '1 failed', success: false });
const messages = withAdvice([{ role: 'user', content: 'Fix the login test' }], await session.advice());

session.end({ status: 'completed' });
await trimtab.close();`,
    },
    {
      id: 'python',
      name: 'Python',
      install: 'pip install path/to/trimtab/libs/sdk-python',
      about: 'The package also has one-line adapters for LangChain, the OpenAI Agents SDK and Pydantic AI.',
      code: `from trimtab import Trimtab

trimtab = Trimtab(url="${url}"${project && `, project=${JSON.stringify(project)}`})
with trimtab.session(agent_id="coder", task="Fix the login test") as session:
    # In the agent's loop: record each call, and end the next prompt with the feedback.
    session.llm_called(model="gpt-4o", prompt_tokens=1200, completion_tokens=80)
    session.tool_invoked("bash", params={"command": "pytest"}, output="1 failed", success=False)
    advice = session.advice()`,
    },
    {
      id: 'otel',
      name: 'OpenTelemetry',
      about:
        'For an agent that already makes gen_ai, OpenInference or AI SDK spans: point its exporter here.',
      code: [
        `export OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=${url}/v1/traces`,
        'export OTEL_EXPORTER_OTLP_TRACES_PROTOCOL=http/protobuf',
        ...(headers.length > 0 ? [`export OTEL_EXPORTER_OTLP_TRACES_HEADERS="${headers.join(',')}"`] : []),
      ].join('\n'),
    },
    {
      id: 'claude-code',
      name: 'Coding agents',
      install: INSTALL_COMMAND,
      about:
        "This adds a hook to the agent's settings, which records each session and hands it the feedback. In place of claude-code, name codex, gemini, qwen, copilot, cursor or opencode.",
      code: `trimtab connect claude-code ${flags}\ntrimtab doctor ${flags}`,
    },
    {
      id: 'files',
      name: 'Files',
      install: INSTALL_COMMAND,
      about:
        'Drop a trajectory file on this page, or import whole folders. Claude Code, Codex, OpenHands, SWE-agent, ATIF, OTLP and chat messages are all read.',
      code: `trimtab import ${flags} ~/.claude/projects`,
    },
  ];
}
