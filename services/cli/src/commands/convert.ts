import type { OutputFormat } from '@trimtab/formats';
import { type Command, Option } from 'commander';
import { sessionOption, WRITTEN_FORMATS } from '../files/options.ts';

export function convertCommand(program: Command): void {
  program
    .command('convert')
    .description('write a file in another format, on standard output')
    .argument('<file>', 'a file in any known format, or - for standard input')
    .addOption(new Option('--to <format>', 'the format to write').choices(WRITTEN_FORMATS).default('events'))
    .addOption(sessionOption())
    .option('--json', 'changes nothing: every format is JSON')
    .action(async (file: string, { to, session }: { to: OutputFormat; session?: string }) => {
      const [{ writeEvents }, { eventsOf }, { safeJson, write }] = await Promise.all([
        import('@trimtab/formats'),
        import('../files/read.ts'),
        import('../files/write.ts'),
      ]);
      for await (const text of writeEvents(eventsOf(file, session), to)) await write(safeJson(text));
    });
}
