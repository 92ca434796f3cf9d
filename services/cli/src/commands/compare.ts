import type { Command } from 'commander';

export function compareCommand(program: Command): void {
  program
    .command('compare')
    .description('set runs side by side: outcome, iterations, tokens and duration')
    .argument('<file...>', 'files in any known format, or - for standard input')
    .option('--json', 'print the comparison as JSON')
    .action(async (files: string[], { json = false }: { json?: boolean }) => {
      const { compare } = await import('../files/compare.ts');
      await compare(files, json);
    });
}
