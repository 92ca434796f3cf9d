import { type Command, Option } from 'commander';
import { dataOption, withServerFlags } from '../options.ts';
import { print } from '../output.ts';

interface Flags {
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly raw?: boolean;
}

export function sqlCommand(program: Command): void {
  withServerFlags(program.command('sql'))
    .description('run a read-only ClickHouse query on the stored runs')
    .argument('<query>', 'the query, or - to read it from standard input')
    .addOption(dataOption())
    .addOption(new Option('--json', 'print an array of objects').conflicts('csv'))
    .option('--csv', 'print CSV with a header; text that a spreadsheet would run gets an apostrophe')
    .addOption(
      new Option('--raw', 'print CSV with all text unchanged, for programs')
        .implies({ csv: true })
        .conflicts('json'),
    )
    .action(async (query: string, { json, csv, raw }: Flags, command: Command) => {
      const { text } = await import('node:stream/consumers');
      const { ask } = await import('../sql/ask.ts');
      const { toCsv, toJson, toTable } = await import('../sql/render.ts');
      const result = await ask(query === '-' ? await text(process.stdin) : query, command);
      await print(json ? toJson(result) : csv ? toCsv(result, { raw }) : toTable(result));
    });
}
