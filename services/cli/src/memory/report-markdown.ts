import type { Cohort, Comparison, Measure, OutcomeCounts, Report } from '@trimtab/memory';
import { cell, percent, ranged, signed, table } from './markdown.ts';
import { describeGroups, describeObservers, describeRuns, describeTools } from './report-runs.ts';

const COLUMNS: readonly { measure: Measure; title: string; show(value: number): string }[] = [
  { measure: 'completion_rate', title: 'Completion rate', show: percent },
  { measure: 'avg_iterations', title: 'Avg iterations', show: (value) => value.toFixed(2) },
  { measure: 'avg_tool_errors', title: 'Avg tool errors', show: (value) => value.toFixed(2) },
  { measure: 'avg_duration_ms', title: 'Avg duration (ms)', show: (value) => value.toFixed(0) },
];

function comparison({ cohorts, differences }: Comparison, unit: string, ifClear: string): string[] {
  const row = (cohort: Cohort) => [
    cohort.label,
    cohort.turns,
    cohort.completed,
    ...COLUMNS.map(({ measure, show }) =>
      cohort.turns > 0 ? ranged(show, cohort[measure], cohort.intervals[measure]) : '-',
    ),
  ];
  const difference = COLUMNS.map(({ measure, show }) => {
    const { value, interval } = differences[measure];
    return interval && value !== null ? ranged(signed(show), value, interval) : '-';
  });
  const clear = COLUMNS.filter(({ measure }) => differences[measure].clear).map(
    ({ measure, title }) =>
      `${title.toLowerCase()} is ${(differences[measure].value ?? 0) > 0 ? 'higher' : 'lower'}`,
  );
  return [
    table(
      ['Cohort', unit, 'Completed', ...COLUMNS.map(({ title }) => title)],
      [...cohorts.map(row), ['difference', '', '', ...difference]],
    ),
    clear.length > 0
      ? `In the cohort "${cohorts[0].label}", ${clear.join(', and ')}. ${ifClear}`
      : 'No difference can be told from chance so far.',
  ];
}

function outcomes(by: string, rows: readonly OutcomeCounts[]): string[] {
  if (rows.length === 0) return [];
  const counts = rows.map((row) => [
    cell(row.name || '(none)'),
    row.trajectories,
    row.success,
    row.partial_success,
    row.failure,
    row.unknown,
    row.avg_score?.toFixed(2) ?? '-',
  ]);
  return [
    `## Outcomes by ${by.toLowerCase()}`,
    table([by, 'Runs', 'Success', 'Partial', 'Failure', 'Unknown', 'Avg score'], counts),
  ];
}

export function formatReport(report: Report): string {
  const { since_days, total_turns, holdouts, patterns } = report;
  const errors = patterns.errors.map(({ tool, error, trajectories, unsuccessful }) => [
    cell(tool),
    cell(error),
    trajectories,
    unsuccessful,
  ]);
  return [
    `# Trajectory report: last ${since_days} ${since_days === 1 ? 'day' : 'days'}`,
    ...describeRuns(report.runs),
    ...(report.by ? describeGroups(report.by) : []),
    '## Turns with and without examples',
    `Total turns: ${total_turns}. Brackets hold 95% intervals.`,
    ...comparison(
      report,
      'Turns',
      'That need not be the examples at work: familiar prompts find more. A holdout would tell.',
    ),
    ...(total_turns === 0 ? ['A turn counts once its agent has sent a turn_ended event.'] : []),
    ...Object.entries(holdouts).flatMap(([what, found]) =>
      found
        ? [
            `## Holdout: ${what}`,
            ...comparison(found, 'Sessions', 'A hash chose the sides, so this points to a cause.'),
          ]
        : [],
    ),
    ...describeTools(report.tools),
    ...describeObservers(report.observers),
    ...outcomes('Agent', patterns.by_agent),
    ...outcomes('Tool', patterns.by_tool),
    ...outcomes('Tag', patterns.by_tag),
    ...(errors.length > 0
      ? ['## Most common errors', table(['Tool', 'Error', 'Runs', 'Unsuccessful'], errors)]
      : []),
    ...(patterns.errors_cut
      ? ['There were too many failed calls to count, so these are from the latest.']
      : []),
  ].join('\n\n');
}
