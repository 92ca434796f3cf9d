import { pathSegment, RATINGS, VERDICT_OUTCOMES } from '@trimtab/events';
import { Argument, type Command } from 'commander';
import { connect } from '../client.ts';
import { numberOption } from '../memory/number-option.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';

interface Flags extends ServerFlags {
  readonly score?: number;
  readonly reason?: string;
  readonly json?: boolean;
}

export function gradeCommand(program: Command): void {
  withServerFlags(program.command('grade'))
    .description("say how a run really went, in place of Trimtab's guess")
    .argument('<session>', 'its id')
    .addArgument(new Argument('<outcome>', 'how it went').choices(VERDICT_OUTCOMES))
    .addOption(numberOption('--score <number>', 'from 0 to 1'))
    .option('--reason <text>', 'why')
    .option('--json', 'print the answer as JSON')
    .action(async (id: string, outcome: string, { score, reason, json, ...flags }: Flags) => {
      const answer = await connect(flags).post(`/v1/sessions/${pathSegment(id)}/verdict`, {
        outcome,
        score,
        reason,
      });
      await print(json ? JSON.stringify(answer) : `Graded ${plain(id)} as ${outcome}.`);
    });
}

export function rateCommand(program: Command): void {
  withServerFlags(program.command('rate'))
    .description('say whether an alarm was right, for the report')
    .argument('<session>', "the session's id")
    .argument('<assessment>', "the assessment's id")
    .addArgument(new Argument('<rating>', 'what it was').choices(RATINGS))
    .option('--reason <text>', 'why')
    .option('--json', 'print the answer as JSON')
    .action(async (id: string, assessment: string, rating: string, { reason, json, ...flags }: Flags) => {
      const path = `/v1/sessions/${pathSegment(id)}/assessments/${pathSegment(assessment)}/rating`;
      const answer = await connect(flags).post(path, { rating, reason });
      await print(json ? JSON.stringify(answer) : `Rated ${plain(assessment)} as ${rating}.`);
    });
}
