import { UsageError } from '@trimtab/events';
import { AGENTS, type Agent, commandOf, settingsText } from '@trimtab/hook';
import { Argument, type Command, Option } from 'commander';
import { asUsage, type HookOptions, hookFlagsOf } from '../connect/hook-flags.ts';
import { type Change, Installation } from '../connect/installation.ts';
import { agentStatuses, columns } from '../connect/status.ts';
import { plain, print } from '../output.ts';
import { withHookFlags } from './hook.ts';

interface ConnectFlags extends HookOptions {
  readonly file?: string;
  readonly remove?: boolean;
  readonly print?: boolean;
  readonly json?: boolean;
}

async function listAgents(json: boolean | undefined): Promise<void> {
  const statuses = agentStatuses().map(({ server: _, ...status }) => status);
  if (json) return print(JSON.stringify(statuses));
  const rows = statuses
    .filter(({ found }) => found)
    .map(({ agent, connected, file, problems }) => [
      agent,
      problems.length > 0 ? 'see "trimtab doctor"' : connected ? 'connected' : 'not connected',
      file,
    ]);
  const others = statuses.flatMap(({ agent, found }) => (found ? [] : [agent]));
  await print(plain(columns(rows).join('\n')) || 'No coding agent was found on this machine.');
  console.error(
    `\nConnect one with "trimtab connect AGENT".${others.length > 0 ? ` Not found: ${others.join(', ')}.` : ''}`,
  );
}

function describe(agent: Agent, { file, changed, backup }: Change, { remove, key }: ConnectFlags): string {
  const { title, nextStep } = agent;
  if (!changed) return `${title} is ${remove ? 'not' : 'already'} connected in ${file}. Nothing was changed.`;
  const lines = [
    `${remove ? 'Disconnected' : 'Connected'} ${title} in ${file}. This holds from its next start.`,
    backup && `The file as it was: ${backup}`,
    !remove && key && `The API key was not written. Set TRIMTAB_API_KEY wherever ${title} runs.`,
    !remove && nextStep,
  ];
  return lines.filter(Boolean).join('\n');
}

export function connectCommand(program: Command): void {
  const agentArgument = new Argument('[agent]', 'without one, list those found on this machine');
  withHookFlags(program.command('connect'))
    .description("add Trimtab's hook to a coding agent's settings")
    .addArgument(agentArgument.choices(AGENTS.map(({ name }) => name)))
    .option('--file <path>', "the settings file, such as a project's (default: the user's own)")
    .option('--remove', 'take the hook out again')
    .addOption(new Option('--print', 'print what would be added, and change nothing').conflicts('remove'))
    .option('--json', 'print {agent, file, changed, backup}, or the list')
    .action(async (name: string | undefined, flags: ConnectFlags, command: Command) => {
      const agent = AGENTS.find((one) => one.name === name);
      if (!agent) {
        if (flags.remove || flags.print || flags.file)
          throw new UsageError('Name the agent, as in "trimtab connect codex".');
        return listAgents(flags.json);
      }
      // The server and project are written even when variables gave them, since the agent may run without those.
      const key = command.getOptionValueSource('key') === 'cli' ? flags.key : undefined;
      const hook = flags.remove ? undefined : asUsage(() => commandOf(agent, hookFlagsOf({ ...flags, key })));
      if (hook && flags.print) return print(settingsText(agent, hook).trimEnd());
      const change = new Installation(agent, flags.file).setHook(hook);
      await print(
        flags.json ? JSON.stringify({ agent: name, ...change }) : plain(describe(agent, change, flags)),
      );
    });
}
