import { compareSummaries, head, type TrajectoryComparison, type TrajectorySummary } from '@trimtab/formats';
import { plain, print } from '../output.ts';
import { linesOf } from './read.ts';
import { summarise } from './view.ts';
import { safeJson } from './write.ts';

/** The columns after these hold numbers, and are set to the right. */
const TEXT_COLUMNS = 3;

const figure = (value: number) => value.toLocaleString('en-US', { maximumFractionDigits: 1 });
const oneLine = (text: string) => plain(text).replace(/\s+/g, ' ');

function table({ trajectories, comparison }: TrajectoryComparison): string {
  const rows = [
    ['File', 'Task', 'Outcome', 'Iterations', 'Tokens', 'Duration (ms)'],
    ...trajectories.map(({ path, task, success, iterations, tokens, duration_ms }) => [
      oneLine(path),
      oneLine(head(task, 40)),
      success ? 'success' : success === null ? 'not recorded' : 'failed',
      ...[iterations, tokens, Math.round(duration_ms)].map(figure),
    ]),
    [
      'Average',
      '',
      `${figure(comparison.success_rate * 100)}% success`,
      ...[comparison.avg_iterations, comparison.avg_tokens, Math.round(comparison.avg_duration_ms)].map(
        figure,
      ),
    ],
  ];
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((cell, at) => Math.max(cell.length, most[at] ?? 0)),
    [],
  );
  const pad = (cell: string, at: number) =>
    cell[at < TEXT_COLUMNS ? 'padEnd' : 'padStart'](widths[at] as number);
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}

export async function compare(files: readonly string[], json: boolean): Promise<void> {
  const runs: [string, TrajectorySummary][] = [];
  for (const file of files) runs.push([file, await summarise(linesOf(file))]);
  const comparison = compareSummaries(runs);
  await print(json ? safeJson(JSON.stringify(comparison, undefined, 2)) : table(comparison));
}
