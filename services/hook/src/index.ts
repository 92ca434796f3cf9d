import { claudeCode } from './claude-code/index.ts';
import type { Agent } from './core/agent.ts';

export { runHook } from './core/run.ts';

/** Every agent that `trimtab hook AGENT` serves. */
export const AGENTS: readonly Agent[] = [
  // One line for each agent's folder.
  claudeCode,
];
