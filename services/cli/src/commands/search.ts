import { TURN_KINDS } from '@trimtab/events';
import type { TrajectorySearch, TurnHit } from '@trimtab/memory';
import { type Command, Option } from 'commander';
import { connect } from '../client.ts';
import { describeTrajectory, describeTurn } from '../memory/describe.ts';
import { numberOption } from '../memory/number-option.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';

interface SearchFlags extends ServerFlags {
  readonly limit?: number;
  readonly session?: string;
  readonly kind?: string[];
  readonly runs?: boolean;
  readonly mode?: string;
  readonly agent?: string;
  readonly minScore?: number;
  readonly json?: boolean;
}

async function search(query: string, flags: SearchFlags) {
  const { limit, session, kind, mode, agent, minScore } = flags;
  if (flags.runs) {
    const body = { query, limit, mode, agent_id: agent, min_score: minScore };
    const answer = await connect(flags).post<TrajectorySearch>('/v1/trajectories/search', body);
    return { answer, entries: answer.results.map(describeTrajectory) };
  }
  const body = { query, limit, session_id: session, kinds: kind };
  const answer = await connect(flags).post<{ results: TurnHit[]; notice?: string }>('/v1/turns/search', body);
  return { answer, entries: answer.results.map((hit) => describeTurn(hit, query)) };
}

export function searchCommand(program: Command): void {
  const forRuns = (option: Option) => option.implies({ runs: true }).conflicts(['session', 'kind']);
  withServerFlags(program.command('search'))
    .description('find past turns by keywords, or whole runs by meaning')
    .argument('<query...>', 'any text')
    .addOption(numberOption('--limit <count>', 'how many results (default: 10)'))
    .option('--session <id>', 'only turns of this session')
    .option('--kind <kinds>', `only these turns: ${TURN_KINDS.join(', ')}`, (text, earlier?: string[]) => [
      ...(earlier ?? []),
      ...text.split(','),
    ])
    .addOption(forRuns(new Option('--runs', 'search trajectories, not turns')))
    .addOption(
      forRuns(new Option('--mode <mode>', 'how to search runs (default: semantic)')).choices([
        'semantic',
        'keyword',
        'hybrid',
      ]),
    )
    .addOption(forRuns(new Option('--agent <id>', "only this agent's runs")))
    .addOption(
      forRuns(numberOption('--min-score <score>', 'only runs that scored this or more, from 0 to 1')),
    )
    .option('--json', "print the server's answer")
    .action(async (words: string[], flags: SearchFlags) => {
      const { answer, entries } = await search(words.join(' '), flags);
      if (answer.notice) console.error(plain(answer.notice));
      if (flags.json) await print(JSON.stringify(answer));
      else if (entries.length > 0) await print(entries.join('\n\n'));
      else console.error('Nothing matches.');
    });
}
