#!/usr/bin/env node
// A hook runs before an agent's every step, so it is reached without loading the other commands.
const [command, agent, ...rest] = process.argv.slice(2);
if (command === 'hook' && agent === 'claude-code' && !rest.includes('--help') && !rest.includes('-h')) {
  const { runHook } = await import('@trimtab/hook');
  await runHook(rest);
} else {
  const { runProgram } = await import('./program.ts');
  await runProgram();
}
