import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { keptPayloads } from '../e2e/coding-agents/payloads.ts';
import { freePort, HOST, type Server } from '../rig/index.ts';
import { BIN, startTrimtab } from './processes.ts';
import { median, type Row, slowdown } from './rows.ts';
import { toolCalls } from './workload.ts';

const AGENTS = ['claude-code', 'codex', 'gemini', 'qwen', 'copilot', 'cursor', 'opencode'];
const RUNS = 60;

/** Each input of a session that the real agent ran, with its files as they then were. Cursor's are made up. */
function inputsOf(agent: string, home: string): Iterable<object> {
  if (agent !== 'cursor') return keptPayloads(agent, home).inputs;
  return toolCalls()
    .slice(0, RUNS)
    .map(({ name, params, output }, index) => ({
      hook_event_name: 'postToolUse',
      conversation_id: 'hooked',
      tool_use_id: `call-${index}`,
      tool_name: name,
      tool_input: params,
      tool_output: output,
    }));
}

/** Replays the session into one new project after another, until the hook has run often enough. */
function measure(title: string, agent: string, url: string, folder: string, inherited = process.env): Row {
  const [hook, bare]: [number[], number[]] = [[], []];
  for (let round = 0; hook.length < RUNS; round++) {
    const home = join(folder, `${agent}-${round}`);
    const own = { HOME: home, XDG_CACHE_HOME: home, COPILOT_HOME: '', TRIMTAB_URL: url };
    const env = { ...inherited, ...own, TRIMTAB_PROJECT: `${basename(folder)}-${agent}-${round}` };
    for (const input of inputsOf(agent, home)) {
      const options = { input: JSON.stringify(input), env };
      const timed = (args: readonly string[]) => {
        const start = performance.now();
        spawnSync(process.execPath, args, options);
        return performance.now() - start;
      };
      hook.push(timed([BIN, 'hook', agent]));
      bare.push(timed(['-e', '0']));
    }
  }
  return slowdown(title, median(hook), median(bare), '`node -e 0`', 2);
}

/** The hook is silent about failures, so a fast one must be shown to have worked. */
async function checkRecorded({ url }: Server, agent: string): Promise<void> {
  // The runs block the event loop, so fetch has not yet seen that the server closed its idle connection.
  await sleep(100);
  const response = await fetch(`${url}/v1/sessions?project=up-${agent}-0`);
  const { items } = (await response.json()) as { items: { tool_call_count: number }[] };
  if (!items.some(({ tool_call_count }) => tool_call_count >= 10))
    throw new Error(`The hook of ${agent} did not record its session's calls.`);
}

export async function measureHook(): Promise<Row[]> {
  const server = await startTrimtab(['up']);
  try {
    const rows: Row[] = [];
    for (const agent of AGENTS) {
      rows.push(measure(`\`trimtab hook ${agent}\``, agent, server.url, join(server.folder, 'up')));
      await checkRecorded(server, agent);
    }
    const stopped = `http://${HOST}:${await freePort()}`;
    const variant = (name: string, how: string, url: string, inherited?: NodeJS.ProcessEnv) =>
      measure(
        `\`trimtab hook claude-code\`, ${how}`,
        'claude-code',
        url,
        join(server.folder, name),
        inherited,
      );
    return [
      ...rows,
      variant('stopped', 'with the server stopped', stopped),
      // A variable such as NODE_EXTRA_CA_CERTS slows every start of Node, and so flatters the ratio.
      variant('bare', 'with an empty environment', server.url, {}),
    ];
  } finally {
    await server.stop();
  }
}
