// Runs the real agents through the story, and keeps what each sent to its hook and wrote to its files, in order.
// After a change of version in programs.ts: npx tsx test/e2e/coding-agents/keep-payloads.ts [AGENT...]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN, startTrimtab } from '../../bench/processes.ts';
import { startModel } from './model.ts';
import { SECRET } from './payloads.ts';
import { AGENT_NAMES, type AgentName, install, PROGRAMS, setUp, start } from './programs.ts';
import { FIRST_PROMPT, SECOND_PROMPT, story } from './story.ts';

// The vendors' prompts are theirs, so only records of the run itself are kept, and no long text but our advice.
const KEPT_TYPES =
  /^(user|assistant|gemini|tool_result|system|session_meta|turn_context|response_item|event_msg|hook\.start|session\.(start|usage_record)|(user|assistant|tool|subagent)\.\w+)$/;
const VENDORS_TEXT =
  /"role":"developer"|"text":"<(environment_context|session_context|subagent_notification)>|"subtype":"(?!ui_telemetry)/;
const LEFT_OUT =
  /^(base_instructions|transformedContent|internal_chat_message_metadata_passthrough|rate_limits|toolTelemetry|toolCallResult|returnDisplay|resultDisplay|thread_settings|collaboration_mode|toolLimits)$/;
const MAX_TEXT_LENGTH = 250;

function trimmed(key: string, value: unknown): unknown {
  // Gemini CLI describes each tool beside its call. The story's own descriptions are one word.
  if (LEFT_OUT.test(key) || (key === 'description' && String(value).includes(' '))) return undefined;
  const isLong = typeof value === 'string' && value.length > MAX_TEXT_LENGTH && !/Stall|^\//.test(value);
  return isLong ? '[left out]' : value;
}

function stepsOf(home: string): object[] {
  const kept = new Map<string, number>();
  const gained = ([file, size]: [string, number]) => {
    const from = kept.get(file) ?? 0;
    const bytes = existsSync(file) ? readFileSync(file).subarray(from, size) : Buffer.alloc(0);
    const whole = bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
    kept.set(file, from + whole.length);
    const lines = whole
      .toString()
      .split('\n')
      .filter((line) => line && !VENDORS_TEXT.test(line));
    const records = lines
      .map((line) => JSON.parse(line))
      .filter(({ type, projectHash }) => projectHash || KEPT_TYPES.test(type));
    return records.length > 0 ? [{ file, records }] : [];
  };
  const firings = readFileSync(join(home, 'firings'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const steps = firings.flatMap(({ input, sizes }) => [...sizes.flatMap(gained), { input }]);
  return [...steps, ...[...kept.keys()].flatMap((file) => gained([file, Number.POSITIVE_INFINITY]))];
}

async function keep(agent: AgentName, url: string): Promise<void> {
  const command = await install(agent);
  const model = await startModel(story(agent));
  const home = mkdtempSync(join(tmpdir(), 'home'));
  const env = setUp(agent, home, model.url);
  const connect = [BIN, 'connect', agent, '--url', url, '--timeout-ms=10000', '--json'];
  const { file } = JSON.parse(execFileSync(process.execPath, connect, { env, encoding: 'utf8' }));
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll(BIN, join(import.meta.dirname, 'tee-hook.mjs')));
  for (const prompt of [FIRST_PROMPT, SECOND_PROMPT])
    await start([...command, ...PROGRAMS[agent].args(prompt, prompt === SECOND_PROMPT)], env).exited;
  model.stop();

  const [name, version] = PROGRAMS[agent].install;
  const head = { package: `${name}@${version}`, usages: model.served.map(({ usage }) => usage) };
  const text = [head, ...stepsOf(home)].map((step) => `${JSON.stringify(step, trimmed)}\n`).join('');
  const folder = join(import.meta.dirname, 'fixtures');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, `${agent}.jsonl`),
    text
      .replaceAll(home, '{HOME}')
      .replaceAll(home.replace(/\W/g, '-'), '-home')
      .replaceAll(SECRET, '{SECRET}'),
  );
  rmSync(home, { recursive: true });
}

const server = await startTrimtab(['up']);
try {
  const named = process.argv.slice(2) as AgentName[];
  for (const agent of named.length > 0 ? named : AGENT_NAMES) await keep(agent, server.url);
} finally {
  await server.stop();
}
