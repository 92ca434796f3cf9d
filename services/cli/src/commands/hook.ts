import type { Command } from 'commander';
import { withServerFlags } from '../options.ts';

/** This serves `--help` and unusual spellings. As a hook, the command is run straight from main.ts. */
export function hookCommand(program: Command): void {
  const hook = program.command('hook').description('record an agent through its hooks, and give it feedback');
  withServerFlags(hook.command('claude-code'))
    .description("read Claude Code's hook JSON, record it, and answer with any new feedback")
    .option('--timeout-ms <ms>', 'how long to wait for the server (default: 2000)')
    .option('--print-settings', "print the snippet for Claude Code's settings.json")
    .action(async () => {
      const { runHook } = await import('@trimtab/hook');
      await runHook(process.argv.slice(process.argv.indexOf('claude-code') + 1));
    });
}
