import type { Command } from 'commander';
import { sessionOption } from '../files/options.ts';
import type { ViewFlags } from '../files/view.ts';
import { withServerFlags } from '../options.ts';

export function viewCommand(program: Command): void {
  withServerFlags(program.command('view'))
    .description('show a run as a tree, a summary or a page')
    .argument(
      '<file|session>',
      'a file in any known format, - for standard input, or the id of a stored session',
    )
    .option('--json', 'print the summary')
    .option('--html <out>', 'write one self-contained page, with assessments')
    .addOption(sessionOption())
    .action(async (target: string, flags: ViewFlags, command: Command) => {
      const { view } = await import('../files/view.ts');
      await view(target, flags, command);
    });
}
