import type { Report } from '@trimtab/memory';
import type { Command } from 'commander';
import { connect } from '../client.ts';
import { numberOption } from '../memory/number-option.ts';
import { formatReport } from '../memory/report-markdown.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { print } from '../output.ts';

export function reportCommand(program: Command): void {
  withServerFlags(program.command('report'))
    .description('show how runs went, what goes wrong most, and whether examples and feedback help')
    .addOption(numberOption('--since <days>', 'how far back to look (default: 7)'))
    .option('--by <key>', 'compare runs by agent, model, week or label:NAME')
    .option('--json', 'print the figures, not Markdown')
    .action(async (flags: ServerFlags & { since?: number; by?: string; json?: boolean }) => {
      const report = await connect(flags).get<Report>('/v1/report', {
        since_days: flags.since,
        by: flags.by,
      });
      await print(flags.json ? JSON.stringify(report) : formatReport(report));
    });
}
