import type { Command } from 'commander';
import { type ServerFlags, withServerFlags } from '../options.ts';

export function importCommand(program: Command): void {
  withServerFlags(program.command('import'))
    .description('store the runs in these files and folders; doing it again adds only what is new')
    .argument('<path...>', 'files in any known format, folders of them, or - for standard input')
    .option('--json', 'print the counts as JSON')
    .action(async (paths: string[], flags: ServerFlags & { json?: boolean }) => {
      const { importFiles } = await import('../files/import.ts');
      await importFiles(paths, flags);
    });
}
