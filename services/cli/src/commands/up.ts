import type { Command } from 'commander';
import { dataOption, hostOption, portOption, settingsOf } from '../options.ts';

export function upCommand(program: Command): void {
  program
    .command('up')
    .description('serve: the api, the web app and every worker in one process')
    .addOption(dataOption())
    .addOption(portOption())
    .addOption(hostOption())
    .action(async (_flags, command: Command) => {
      const { createRuntime, serveUntilSignal, startAll } = await import('@trimtab/server');
      const runtime = createRuntime(await settingsOf(command), 'warn');
      const server = await startAll(runtime);
      const { mode, data } = runtime.settings;
      console.log(
        `Trimtab is listening on ${server.url} (${mode === 'local' ? `data in ${data}` : 'cluster mode'})`,
      );
      await serveUntilSignal(runtime, server);
    });
}
