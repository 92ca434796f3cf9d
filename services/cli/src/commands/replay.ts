import { type Command, InvalidArgumentError } from 'commander';
import { type ServerFlags, settingsOf, withServerFlags } from '../options.ts';
import { print } from '../output.ts';

interface Flags extends ServerFlags {
  readonly since?: number;
  readonly agent?: string;
  readonly json?: boolean;
}

function parseDays(text: string): number {
  const days = Number(text);
  if (days > 0 && Number.isFinite(days)) return days;
  throw new InvalidArgumentError('It is a number of days above 0, such as 7 or 0.5.');
}

export function replayCommand(program: Command): void {
  withServerFlags(
    program
      .command('replay')
      .description(
        'try the observers of --config on stored sessions, beside what did fire; publishes nothing',
      )
      .option(
        '--since <days>',
        'only sessions that started in the last so many days (default: all)',
        parseDays,
      )
      .option('--agent <id>', "only this agent's sessions")
      .option('--json', 'print the comparison as JSON'),
  ).action(async (flags: Flags, command: Command) => {
    const [{ connect }, { foldOf }, { replay }, { describeComparison }] = await Promise.all([
      import('../client.ts'),
      import('@trimtab/server/fold'),
      import('../replay/replay.ts'),
      import('../replay/describe.ts'),
    ]);
    const fold = await foldOf(await settingsOf(command));
    const since = flags.since
      ? new Date(Math.max(0, Date.now() - flags.since * 86_400_000)).toISOString()
      : undefined;
    const comparison = await replay(connect(flags), fold, { since, agent_id: flags.agent });
    await print(flags.json ? JSON.stringify(comparison) : describeComparison(comparison));
  });
}
