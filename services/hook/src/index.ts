import { claudeCode } from './claude-code/index.ts';
import { codex } from './codex/index.ts';
import { copilot } from './copilot/index.ts';
import type { Agent } from './core/agent.ts';
import { cursor } from './cursor/index.ts';
import { gemini } from './gemini/index.ts';
import { opencode } from './opencode/index.ts';
import { qwen } from './qwen/index.ts';

export type { Agent, HookSettings } from './core/agent.ts';
export { commandOf } from './core/command.ts';
export { Delivery } from './core/deliver.ts';
export { readFlags } from './core/flags.ts';
export { type LastRun, loadLastRun } from './core/last-run.ts';
export { runHook, settingsText } from './core/run.ts';
export { Connection, RefusedError, type Server } from './core/server.ts';
export { fromShell } from './core/shell.ts';
export { Spool } from './core/spool.ts';

/** Every agent that `trimtab hook AGENT` and `trimtab connect AGENT` serve. */
export const AGENTS: readonly Agent[] = [claudeCode, codex, gemini, qwen, copilot, cursor, opencode];
