import { type Command, Option } from 'commander';
import { dataOption, withServerFlags } from '../options.ts';
import { print } from '../output.ts';

export function sqlCommand(program: Command): void {
  withServerFlags(program.command('sql'))
    .description('run a read-only ClickHouse query on the stored runs')
    .argument('<query>', 'the query, or - to read it from standard input')
    .addOption(dataOption())
    .addOption(new Option('--json', 'print an array of objects').conflicts('csv'))
    .option('--csv', 'print CSV with a header')
    .action(async (query: string, { json, csv }: { json?: boolean; csv?: boolean }, command: Command) => {
      const { text } = await import('node:stream/consumers');
      const { ask } = await import('../sql/ask.ts');
      const { toCsv, toJson, toTable } = await import('../sql/render.ts');
      const result = await ask(query === '-' ? await text(process.stdin) : query, command);
      await print(json ? toJson(result) : csv ? toCsv(result) : toTable(result));
    });
}
