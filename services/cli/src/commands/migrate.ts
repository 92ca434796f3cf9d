import type { OutageError } from '@trimtab/events';
import { type Command, InvalidArgumentError } from 'commander';
import { dataOption, settingsOf } from '../options.ts';
import { plain, print } from '../output.ts';

const WAIT_SECONDS = 300;

function parseSeconds(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of seconds.');
}

export function migrateCommand(program: Command): void {
  program
    .command('migrate')
    .description('make or update the topics, schemas and tables, and apply retention')
    .addOption(dataOption())
    .option(
      '--wait-seconds <n>',
      'how long to wait for stores that are not up yet',
      parseSeconds,
      WAIT_SECONDS,
    )
    .option('--json', 'print the migrations applied as JSON')
    .action(async ({ json, waitSeconds }: { json?: boolean; waitSeconds: number }, command: Command) => {
      const { createRuntime, prepareStores, retryDuringOutage } = await import('@trimtab/server');
      const runtime = createRuntime(await settingsOf(command), 'warn');
      let awaited: string | undefined;
      const sayWhatFor = ({ store, message }: OutageError) => {
        if (store !== awaited)
          console.error(`Waiting for ${store}, for up to ${waitSeconds} s in all. ${plain(message)}`);
        awaited = store;
      };
      const applied = await retryDuringOutage(() => prepareStores(runtime), sayWhatFor, waitSeconds);
      await runtime.stores.close();
      const lines = [
        ...applied.map((name) => `Applied ${name}`),
        'Topics, schemas and tables are up to date.',
      ];
      await print(json ? JSON.stringify({ applied }) : lines.join('\n'));
    });
}
