import { estimateMean, estimateRate, type Sums } from '@trimtab/memory';
import type { Result } from './advice/agent.ts';
import { runTrial, type Trial } from './advice/trial.ts';

const MEASURES: Readonly<Record<string, (result: Result) => number>> = {
  'The next query is new': ({ nextIsNew }) => Number(nextIsNew),
  'Not in a loop at the end': ({ looping }) => Number(!looping),
  'Got past its errors': ({ passed }) => Number(passed),
  'Solved its task': ({ solved }) => Number(solved),
  'Tokens after the fork': ({ tokens }) => tokens,
};

function sumsOf(values: readonly number[]): Sums {
  const { length } = values;
  const y = values.reduce((sum, value) => sum + value, 0);
  return {
    sessions: length,
    n: length,
    nn: length,
    y,
    ny: y,
    yy: values.reduce((sum, value) => sum + value ** 2, 0),
  };
}

/** The mean of paired differences. They are shifted, since the estimate is for values that are never negative. */
function difference(values: readonly number[], control: readonly number[]) {
  const shift = 4 * Math.max(1, ...values, ...control);
  const { value, interval } = estimateMean(
    sumsOf(values.map((one, at) => one - (control[at] as number) + shift)),
  );
  return [value, ...(interval ?? [value, value])].map((one) => one - shift);
}

/** A markdown table, with 95% intervals. Each arm is compared with the first, fork by fork. */
export function describeTrial({ historyRuns, tasksAsked, forks }: Trial): string {
  const arms = Object.keys(forks[0] ?? {});
  const rows = Object.entries(MEASURES).flatMap(([measure, read]) => {
    const isShare = measure !== 'Tokens after the fork';
    const show = (value: number) => String(Math.round(isShare ? 100 * value : value) + 0);
    const signed = (value: number) => (Number(show(value)) > 0 ? '+' : '') + show(value);
    const values = arms.map((arm) => forks.map((fork) => read(fork[arm] as Result)));
    const levels = values.map((own) => {
      const { value, interval } = (isShare ? estimateRate : estimateMean)(sumsOf(own));
      const range = interval?.map(show).join(' to ');
      return isShare ? `${sumsOf(own).y}: ${show(value)}% (${range})` : `${show(value)} (${range})`;
    });
    const changes = values.slice(1).map((own) => {
      const [mean = 0, ...range] = difference(own, values[0] ?? []);
      return `${signed(mean)}${isShare ? ' points' : ''} (${range.map(signed).join(' to ')})`;
    });
    return [
      [measure, ...levels],
      [`… against ${arms[0]}`, '', ...changes],
    ];
  });
  const taught = forks.filter((fork) => Object.values(fork).at(-1)?.lessonGiven).length;
  return [
    `${forks.length} forks from ${tasksAsked} tasks, after ${historyRuns} scripted runs of other tasks. ${taught} forks were given a lesson.\n`,
    ...[['', ...arms], ['---', ...arms.map(() => '---')], ...rows].map((cells) => `| ${cells.join(' | ')} |`),
  ].join('\n');
}

export const reportAdvice = async (): Promise<string> => describeTrial(await runTrial(process.env));
