#!/usr/bin/env node
import { AGENTS, runHook } from '@trimtab/hook';

// A hook runs before an agent's every step, so it is reached without loading the other commands.
const [command, agentName, ...flags] = process.argv.slice(2);
const agent = AGENTS.find(({ name }) => name === agentName);
if (command === 'hook' && agent && !flags.includes('--help') && !flags.includes('-h')) {
  await runHook(agent, flags);
} else {
  const { runProgram } = await import('./program.ts');
  await runProgram();
}
