import { type Command, Option } from 'commander';
import type { ExportFlags } from '../files/export.ts';
import { WRITTEN_FORMATS } from '../files/options.ts';
import { withServerFlags } from '../options.ts';

export function exportCommand(program: Command): void {
  withServerFlags(program.command('export'))
    .description('write stored sessions, with their child sessions, on standard output')
    .argument('[session...]', 'session ids')
    .addOption(new Option('--to <format>', 'the format to write').choices(WRITTEN_FORMATS).default('events'))
    .option('--all', 'every stored session')
    .option('--json', 'changes nothing: every format is JSON')
    .action(async (sessions: string[], flags: ExportFlags) => {
      const { exportSessions } = await import('../files/export.ts');
      await exportSessions(sessions, flags);
    });
}
