import type { Command } from 'commander';
import { dataOption, settingsOf } from '../options.ts';
import { print } from '../output.ts';

export function migrateCommand(program: Command): void {
  program
    .command('migrate')
    .description('make or update the topics, schemas and tables, and apply retention')
    .addOption(dataOption())
    .option('--json', 'print the migrations applied as JSON')
    .action(async ({ json }: { json?: boolean }, command: Command) => {
      const { createRuntime, prepareStores } = await import('@trimtab/server');
      const runtime = createRuntime(await settingsOf(command), 'warn');
      const applied = await prepareStores(runtime);
      await runtime.stores.close();
      const lines = [
        ...applied.map((name) => `Applied ${name}`),
        'Topics, schemas and tables are up to date.',
      ];
      await print(json ? JSON.stringify({ applied }) : lines.join('\n'));
    });
}
