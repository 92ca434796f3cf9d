import { AGENTS, runHook } from '@trimtab/hook';
import { type Command, Option } from 'commander';
import { withServerFlags } from '../options.ts';

/** The flags that a hook has besides those of the server. */
export function withHookFlags(command: Command): Command {
  const label = new Option(
    '--label <name=value>',
    'a label for each session; may be repeated (env: TRIMTAB_LABELS=a=b,c=d)',
  );
  const cannot = AGENTS.flatMap(({ sendBack, title }) => (sendBack ? [] : [title]));
  return withServerFlags(command)
    .option('--timeout-ms <ms>', 'how long the hook waits for the server (default: 2000)')
    .option(
      '--before-stop',
      `send the agent back to work, at most once a turn, when Verification objects to its answer (not in ${cannot.join(', ')})`,
    )
    .addOption(label.argParser((pair, earlier: string[] = []) => [...earlier, pair]));
}

/** This serves `--help` and unusual spellings. As a hook, the command is run straight from main.ts. */
export function hookCommand(program: Command): void {
  const hook = program.command('hook').description('record an agent through its hooks, and give it feedback');
  for (const agent of AGENTS) {
    withHookFlags(hook.command(agent.name))
      .description(`read ${agent.title}'s hook JSON, record it, and answer with any new feedback`)
      .option('--print-settings', `print what goes into ${agent.title}'s ${agent.file}`)
      .action(() => runHook(agent, process.argv.slice(process.argv.indexOf(agent.name) + 1)));
  }
}
