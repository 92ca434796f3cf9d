import { DEFAULT_PROJECT } from '@trimtab/events';
import type { Policy } from '@trimtab/observers';
import { type Command, InvalidArgumentError } from 'commander';
import { plain, print } from '../output.ts';

interface Flags {
  readonly config?: string;
  readonly agent?: string;
  readonly project?: string;
  readonly label?: Record<string, string>;
  readonly json?: boolean;
}

function withLabel(text: string, labels: Flags['label']): Flags['label'] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('A label is NAME=VALUE.');
  return { ...labels, [text.slice(0, at)]: text.slice(at + 1) };
}

async function check(file: string | undefined, { config, agent, project, label }: Flags) {
  const [{ loadSettings }, { foldOf, observersOf }, { DEFAULT_SILENCE_SECONDS, matches }] = await Promise.all(
    [import('@trimtab/server/settings'), import('@trimtab/server/fold'), import('@trimtab/observers')],
  );
  const settings = loadSettings({ config: file ?? config });
  // This also checks the prices and the mask.
  await foldOf(settings);
  const general = await observersOf(settings);

  const inForce = (policy: Policy | undefined) => ({
    policy: policy ? general.policies.indexOf(policy) : null,
    match: policy?.match ?? null,
    budget: policy?.budget ?? {},
    silence_seconds: policy?.silence_seconds ?? settings.silence_seconds ?? DEFAULT_SILENCE_SECONDS,
    observers: (policy?.observers ?? general.observers).map(({ observer }) => observer.name),
  });
  const identity = { agent_id: agent, project: project ?? DEFAULT_PROJECT, labels: label ?? {} };
  const isAsked = (agent ?? project ?? label) !== undefined;
  const chosen = general.policies.find(({ match }) => matches(match, identity));
  return (isAsked ? [chosen] : [...general.policies, undefined]).map(inForce);
}

function describe({
  policy,
  match,
  budget,
  silence_seconds,
  observers,
}: Awaited<ReturnType<typeof check>>[number]) {
  const limits = Object.entries(budget).map(([name, value]) => `${name} ${value}`);
  const isUnwatched = limits.length > 0 && !observers.includes('Resources');
  return [
    policy === null ? 'With no policy:' : `Policy agents[${policy}], for ${JSON.stringify(match)}:`,
    `  Budget: ${limits.join(', ') || 'none'}${isUnwatched ? '. Without the resources observer, nothing says when it is spent.' : ''}`,
    `  Silence: ${silence_seconds === 0 ? 'off' : `after ${silence_seconds} s`}`,
    `  Observers: ${observers.join(', ') || 'none'}`,
  ].join('\n');
}

export function configCommand(program: Command): void {
  program
    .command('config')
    .description('check the settings')
    .command('check')
    .description('validate the settings, and show each policy or the one that an agent gets; needs no server')
    .argument('[file]', 'the settings file (default: that of --config)')
    .option('--agent <id>', "the agent's id")
    .option('--project <name>', "the agent's project")
    .option('--label <name=value>', 'a label of its session; repeat it for more', withLabel)
    .option('--json', 'print the result as JSON')
    .action(async (file: string | undefined, _flags: Flags, command: Command) => {
      const flags = command.optsWithGlobals<Flags>();
      const policies = await check(file, flags);
      const text = ['The settings are valid.', ...policies.map(describe)].join('\n\n');
      await print(flags.json ? JSON.stringify({ valid: true, policies }) : plain(text));
    });
}
