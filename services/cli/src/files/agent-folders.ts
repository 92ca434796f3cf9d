import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { UsageError } from '@trimtab/events';
import { plain } from '../output.ts';
import type { Root } from './find.ts';

export interface AgentFolder extends Root {
  readonly agent: string;
}

/** The editors that Cline runs in, by the name of their settings folder. */
const EDITORS = ['Code', 'Code - Insiders', 'VSCodium', 'Cursor', 'Windsurf'];
const REMOTE_EDITORS = ['.vscode-server', '.cursor-server'];
const CLINE_TASKS = 'User/globalStorage/saoudrizwan.claude-dev/tasks';

/** Where each known agent keeps its sessions on this machine, and which of the files there are sessions. */
export function findAgentFolders(
  env = process.env,
  home = homedir(),
  platform = process.platform,
): AgentFolder[] {
  const config = env.XDG_CONFIG_HOME || join(home, '.config');
  const data = env.XDG_DATA_HOME || join(home, '.local/share');
  const editors = platform === 'darwin' ? join(home, 'Library/Application Support') : env.APPDATA || config;
  const claude = env.CLAUDE_CONFIG_DIR
    ? [env.CLAUDE_CONFIG_DIR]
    : [join(home, '.claude'), join(config, 'claude')];
  const codex = env.CODEX_HOME || join(home, '.codex');
  const qwen = env.QWEN_RUNTIME_DIR || env.QWEN_HOME || join(home, '.qwen');
  const cline = env.CLINE_DATA_DIR || join(env.CLINE_DIR || join(home, '.cline'), 'data');
  const chats = /\/chats\/.*\.jsonl?$/;
  const places: [agent: string, only: RegExp, paths: string[]][] = [
    ['Claude Code', /\.jsonl$/, claude.map((folder) => join(folder, 'projects'))],
    ['Codex', /\.jsonl?(?:\.zst)?$/, [join(codex, 'sessions'), join(codex, 'archived_sessions')]],
    ['Gemini CLI', chats, [join(env.GEMINI_CLI_HOME || home, '.gemini/tmp')]],
    ['Qwen Code', /\/(?:chats|subagents)\/.*\.jsonl?$/, [join(qwen, 'projects'), join(qwen, 'tmp')]],
    ['Copilot CLI', /\.jsonl$/, [join(env.COPILOT_HOME || join(home, '.copilot'), 'session-state')]],
    ['opencode', /^\/opencode[^/]*\.db$/, [join(data, 'opencode')]],
    [
      'Cline',
      /\/api_conversation_history\.json$|\.messages\.json$/,
      [
        ...EDITORS.map((editor) => join(editors, editor, CLINE_TASKS)),
        ...REMOTE_EDITORS.map((editor) => join(home, editor, 'data', CLINE_TASKS)),
        join(cline, 'tasks'),
        join(cline, 'sessions'),
      ],
    ],
  ];
  return places.flatMap(([agent, only, paths]) =>
    paths.filter((path) => existsSync(path)).map((path) => ({ agent, only, path })),
  );
}

async function readAnswer(): Promise<string | undefined> {
  const lines = createInterface({ input: process.stdin });
  const { value } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return value;
}

/** The agents' folders, once the person has agreed: sessions hold private code, and the server may be shared. */
export async function offerAgentFolders(url: string, agreed: boolean): Promise<AgentFolder[]> {
  const folders = findAgentFolders();
  if (folders.length === 0)
    throw new UsageError(
      'Found no sessions of Claude Code, Codex, Gemini CLI, Qwen Code, Copilot CLI, opencode or Cline. Name a file or folder.',
    );
  const list = folders.map(({ agent, path }) => `  ${agent.padEnd(12)} ${path}`);
  console.error(plain(['These agents keep sessions here:', ...list].join('\n')));
  if (agreed) return folders;
  process.stderr.write(`Import them to ${url}? [y/N] `);
  const answer = await readAnswer();
  if (!process.stdin.isTTY) process.stderr.write('\n');
  if (/^y(?:es)?$/i.test(answer?.trim() ?? '')) return folders;
  throw new UsageError('Nothing was imported. Add --yes to take these folders, or name those that you want.');
}
