import type { RebuildOptions } from '@trimtab/server';
import { type Command, Option } from 'commander';
import { dataOption, settingsOf } from '../options.ts';
import { print } from '../output.ts';

export function rebuildCommand(program: Command): void {
  program
    .command('rebuild')
    .description(
      'empty session state and the warehouse, and fill them again from the log; stop the workers first',
    )
    .addOption(dataOption())
    .addOption(new Option('--only <view>', 'leave the other view as it is').choices(['state', 'warehouse']))
    .option('--force', 'go on although the log has dropped old records, which the views then lose too')
    .option('--no-wait', 'only empty the views, and leave the filling to the workers')
    .option('--json', 'print the result as JSON')
    .action(async (flags: RebuildOptions & { json?: boolean }, command: Command) => {
      const { createRuntime, rebuild } = await import('@trimtab/server');
      const runtime = createRuntime(await settingsOf(command), 'warn');
      const { views, records } = await rebuild(runtime, flags, (percent) => {
        if (process.stderr.isTTY) process.stderr.write(`${percent}%\r`);
      });
      await runtime.stores.close();
      const names = views.join(' and ');
      const text = flags.wait
        ? `Rebuilt ${names} from ${records} records.`
        : `Emptied ${names}. Start the workers: they have ${records} records to read.`;
      await print(flags.json ? JSON.stringify({ views, records, filled: flags.wait }) : text);
    });
}
