import type { Command } from 'commander';
import type { ImportFlags } from '../files/import.ts';
import { DEFAULT_URL, withServerFlags } from '../options.ts';

export function importCommand(program: Command): void {
  withServerFlags(program.command('import'))
    .description('store the runs in these files and folders; doing it again adds only what is new')
    .argument(
      '[path...]',
      "files in any known format, folders of them, or - for standard input (default: offer the known agents' folders)",
    )
    .option('--watch', 'keep running, and import what changes')
    .option('--yes', "with no path, take the known agents' folders without asking")
    .option('--json', 'print the counts as JSON')
    .action(async (paths: string[], flags: ImportFlags & { watch?: boolean; yes?: boolean }) => {
      const { offerAgentFolders } = await import('../files/agent-folders.ts');
      const roots =
        paths.length > 0
          ? paths.map((path) => ({ path }))
          : await offerAgentFolders(flags.url ?? DEFAULT_URL, flags.yes === true);
      if (flags.watch) await (await import('../files/watch.ts')).watchFiles(roots, flags);
      else await (await import('../files/import.ts')).importFiles(roots, flags);
    });
}
