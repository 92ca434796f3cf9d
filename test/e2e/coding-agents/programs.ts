import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cached, runTool } from '../../rig/index.ts';

// The real coding agents, each at the version that is tested, with telemetry and update checks off.

const PLATFORM = `${process.platform}-${process.arch}`;
const RUN_LIMIT_MS = 200_000;
const QUIET = {
  privacy: { usageStatisticsEnabled: false },
  general: { enableAutoUpdate: false },
};

/**
 * For each agent: its package and the program in it, the model that it asks for, and its names for a shell, a tool that
 * reads a file and a sub-agent. `setUp` gives its settings files and variables for a model at this URL.
 */
export const PROGRAMS = {
  'claude-code': {
    install: [`@anthropic-ai/claude-code-${PLATFORM}`, '2.1.358', 'claude'],
    model: 'claude-sonnet-4-5',
    args: (prompt, resume) => [
      '--model=claude-sonnet-4-5',
      '--allowedTools=Bash,Read,Agent',
      ...(resume ? ['--continue'] : []),
      '-p',
      prompt,
    ],
    setUp: (url) => ({
      env: {
        ANTHROPIC_BASE_URL: url,
        ANTHROPIC_API_KEY: 'none',
        CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
      },
    }),
    shell: (command) => ({ name: 'Bash', args: { command } }),
    read: (args) => ({ name: 'Read', args }),
    subagent: (prompt) => [
      {
        name: 'Agent',
        args: { description: 'Count', prompt, subagent_type: 'general-purpose', run_in_background: false },
      },
    ],
  },
  codex: {
    install: ['@openai/codex', '0.177.3', 'bin/codex.js'],
    model: 'gpt-4o',
    args: (prompt, resume) => [
      'exec',
      '--skip-git-repo-check',
      // In place of the person who trusts the hooks, and who approves each command.
      '--dangerously-bypass-hook-trust',
      '--dangerously-bypass-approvals-and-sandbox',
      ...(resume ? ['resume', '--last'] : []),
      prompt,
    ],
    setUp: (url) => ({
      files: {
        '.codex/config.toml': `model = "gpt-4o"
          model_provider = "scripted"
          check_for_update_on_startup = false
          analytics.enabled = false
          features.plugins = false
          model_providers.scripted = { name = "scripted", base_url = "${url}/v1", wire_api = "responses" }`,
      },
    }),
    shell: (cmd) => ({ name: 'exec_command', args: { cmd } }),
    read: (args) => ({ name: 'view_image', args }),
    subagent: (message) => [{ name: 'spawn_agent', namespace: 'multi_agent_v1', args: { message } }],
  },
  gemini: {
    install: ['@google/gemini-cli', '0.72.0', 'bundle/gemini.js'],
    model: 'gemini-2.5-pro',
    args: (prompt, resume) => [
      '--yolo',
      '--model=gemini-2.5-pro',
      ...(resume ? ['--resume=latest'] : []),
      '-p',
      prompt,
    ],
    setUp: (url) => ({
      files: {
        '.gemini/settings.json': { ...QUIET, security: { auth: { selectedType: 'gemini-api-key' } } },
      },
      env: {
        GOOGLE_GEMINI_BASE_URL: url,
        GEMINI_API_KEY: 'none',
        GEMINI_CLI_TRUST_WORKSPACE: 'true',
        GEMINI_CLI_NO_RELAUNCH: 'true',
      },
    }),
    shell: (command) => ({ name: 'run_shell_command', args: { command } }),
    read: (args) => ({ name: 'read_file', args }),
    subagent: (prompt) => [{ name: 'invoke_agent', args: { agent_name: 'generalist', prompt } }],
  },
  qwen: {
    install: ['@qwen-code/qwen-code', '0.24.4', 'cli.js'],
    model: 'gpt-4o',
    args: (prompt, resume) => ['--yolo', ...(resume ? ['--continue'] : []), '-p', prompt],
    setUp: (url) => ({
      files: { '.qwen/settings.json': { ...QUIET, security: { auth: { selectedType: 'openai' } } } },
      env: { OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: 'none', OPENAI_MODEL: 'gpt-4o' },
    }),
    shell: (command) => ({ name: 'run_shell_command', args: { command } }),
    read: (args) => ({ name: 'read_file', args }),
    subagent: (prompt) => [
      {
        name: 'agent',
        args: { description: 'Count', prompt, subagent_type: 'general-purpose', run_in_background: false },
      },
    ],
  },
  copilot: {
    install: [`@github/copilot-${PLATFORM}`, '1.0.102', 'copilot'],
    model: 'gpt-4o',
    args: (prompt, resume) => ['--allow-all', ...(resume ? ['--continue'] : []), '-p', prompt],
    setUp: (url) => ({
      env: {
        COPILOT_PROVIDER_BASE_URL: `${url}/v1`,
        COPILOT_MODEL: 'gpt-4o',
        COPILOT_OFFLINE: 'true',
        COPILOT_AUTO_UPDATE: 'false',
      },
    }),
    shell: (command) => ({ name: 'bash', args: { command, description: 'Run' } }),
    read: (args) => ({ name: 'view', args }),
    subagent: (prompt) => [
      { name: 'task', args: { description: 'Count', name: 'count', prompt, agent_type: 'general-purpose' } },
    ],
  },
  opencode: {
    install: [`opencode-${PLATFORM}`, '1.19.5', 'bin/opencode'],
    model: 'gpt-4o',
    // Without a title it asks the model for one, in a call that no plugin is told of.
    args: (prompt, resume) => ['run', resume ? '--continue' : '--title=Test', ...prompt.split(' ')],
    setUp: (url) => ({
      files: {
        '.config/opencode/opencode.json': {
          model: 'scripted/gpt-4o',
          autoupdate: false,
          share: 'disabled',
          permission: 'allow',
          provider: {
            scripted: {
              npm: '@ai-sdk/openai-compatible',
              options: { baseURL: `${url}/v1` },
              models: { 'gpt-4o': {} },
            },
          },
        },
      },
      env: {
        OPENCODE_DISABLE_MODELS_FETCH: '1',
        OPENCODE_DISABLE_LSP_DOWNLOAD: '1',
        OPENCODE_DISABLE_DEFAULT_PLUGINS: '1',
        npm_config_offline: 'true',
      },
    }),
    shell: (command) => ({ name: 'bash', args: { command, description: 'Run' } }),
    read: (args) => ({ name: 'read', args }),
    subagent: (prompt) => [
      { name: 'task', args: { description: 'Count', prompt, subagent_type: 'general' } },
    ],
  },
};

/** Empties the variables that would lead `trimtab connect` to the developer's own agents. */
export const NO_OTHER_FOLDERS = Object.fromEntries(
  ['CLAUDE_CONFIG_DIR', 'CODEX_HOME', 'GEMINI_CLI_HOME', 'QWEN_HOME', 'COPILOT_HOME', 'XDG_CONFIG_HOME'].map(
    (name) => [name, ''],
  ),
);

export type AgentName = keyof typeof PROGRAMS;
export const AGENT_NAMES = Object.keys(PROGRAMS) as AgentName[];

/** Installs the agent into the rig's cache, and gives its command. */
export async function install(agent: AgentName): Promise<string[]> {
  const [name, version, program] = PROGRAMS[agent].install;
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund'];
  const folder = await cached(`${agent}-${version}`, (prefix) =>
    runTool('npm', ['install', '--prefix', prefix, ...flags, `${name}@${version}`]),
  );
  const path = join(folder, 'node_modules', name, program);
  return path.endsWith('.js') ? [process.execPath, path] : [path];
}

/** Prepares an empty home for the agent. Gives the variables to run it with, and none of this process's own. */
export function setUp(agent: AgentName, home: string, modelUrl: string): Record<string, string> {
  const { files = {}, env = {} } = PROGRAMS[agent].setUp(modelUrl) as { files?: object; env?: object };
  for (const [name, content] of Object.entries({
    ...files,
    'project/notes.txt': 'alpha beta gamma delta epsilon\n',
  })) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  }
  const proxies = { HTTP_PROXY: modelUrl, HTTPS_PROXY: modelUrl, NO_PROXY: '127.0.0.1' };
  return { HOME: home, PATH: '/usr/bin:/bin', ...proxies, ...env };
}

/** Starts the agent in its home's project. Its input stays open only if `withInput` is set. */
export function start([program, ...args]: readonly string[], env: Record<string, string>, withInput = false) {
  const child = spawn(program, args, {
    cwd: join(env.HOME, 'project'),
    env,
    stdio: [withInput ? 'pipe' : 'ignore', 'pipe', 'pipe'],
    timeout: RUN_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  return { child, output: () => output, exited: once(child, 'close').then(([code]) => ({ code, output })) };
}
