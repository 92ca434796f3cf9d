import { AGENTS, runHook } from '@trimtab/hook';
import type { Command } from 'commander';
import { withServerFlags } from '../options.ts';

/** This serves `--help` and unusual spellings. As a hook, the command is run straight from main.ts. */
export function hookCommand(program: Command): void {
  const hook = program.command('hook').description('record an agent through its hooks, and give it feedback');
  for (const agent of AGENTS) {
    withServerFlags(hook.command(agent.name))
      .description(`read ${agent.title}'s hook JSON, record it, and answer with any new feedback`)
      .option('--timeout-ms <ms>', 'how long to wait for the server (default: 2000)')
      .option('--print-settings', `print the snippet for ${agent.title}'s settings.json`)
      .action(() => runHook(agent, process.argv.slice(process.argv.indexOf(agent.name) + 1)));
  }
}
