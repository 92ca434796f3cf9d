import type { Estimate, Group, Grouping, Report, RunFigures, RunMeasure } from '@trimtab/memory';
import { cell, percent, ranged, signed, table } from './markdown.ts';

const dollars = (value: number) =>
  `${value < 0 ? '-' : ''}$${Math.abs(value).toFixed(value !== 0 && Math.abs(value) < 0.1 ? 4 : 2)}`;

const MEASURES: readonly { measure: RunMeasure; title: string; show(value: number): string }[] = [
  { measure: 'success_rate', title: 'Success', show: percent },
  { measure: 'cost_per_success', title: 'Cost for each success', show: dollars },
  { measure: 'avg_tool_calls', title: 'Tool calls a run', show: (value) => value.toFixed(1) },
  { measure: 'alarm_rate', title: 'Runs with an alarm', show: percent },
];
const HEADER = ['Runs', 'Graded', ...MEASURES.map(({ title }) => title)];

const shown = (show: (value: number) => string, estimate: Estimate | null) =>
  estimate ? ranged(show, estimate.value, estimate.interval) : '-';

const cellsOf = (runs: RunFigures) => [
  runs.sessions,
  runs.graded,
  ...MEASURES.map(({ measure, show }) => shown(show, runs[measure])),
];

export function describeRuns(runs: RunFigures): string[] {
  if (runs.sessions === 0) return ['No run was active in this period.'];
  const notes = [
    runs.graded < runs.sessions && 'Where a run is not graded, its outcome is a guess from how it ended.',
    runs.unknown > 0 && `Runs of unknown outcome, left out of success and its cost: ${runs.unknown}.`,
    runs.unpriced_calls > 0 && `Model calls without a price, left out of the cost: ${runs.unpriced_calls}.`,
  ].filter(Boolean);
  return [table(HEADER, [cellsOf(runs)]), ...(notes.length > 0 ? [notes.join(' ')] : [])];
}

function describeChange({ name, change }: Group): string[] {
  if (!change?.worse.length) return [];
  const changes = MEASURES.filter(({ measure }) => change.worse.includes(measure)).map(
    ({ measure, title, show }) => {
      const { value, interval } = change.differences[measure];
      return `${title.toLowerCase()} ${ranged(signed(show), value ?? 0, interval)}`;
    },
  );
  return [`**${cell(name ?? '')} got worse than ${cell(change.against)}:** ${changes.join(', ')}.`];
}

export function describeGroups({ key, groups, omitted_groups }: Grouping): string[] {
  const changes = groups.flatMap(describeChange);
  const isCompared = groups.some(({ change }) => change);
  return [
    `## Runs by ${cell(key)}`,
    table(
      [cell(key), ...HEADER],
      groups.map((group) => [cell(group.name ?? '(none)'), ...cellsOf(group)]),
    ),
    ...(changes.length === 0 && isCompared ? ['None is clearly worse than the one before it.'] : changes),
    ...(omitted_groups > 0 ? [`Groups left out: ${omitted_groups}.`] : []),
  ];
}

export function describeTools(tools: Report['tools']): string[] {
  if (tools.length === 0) return [];
  const rows = tools.map((tool) => [
    cell(tool.name),
    tool.failed_calls,
    tool.calls,
    shown(percent, tool.failure_rate),
  ]);
  return ['## Failing tools', table(['Tool', 'Failed calls', 'Calls', 'Failure rate'], rows)];
}

export function describeObservers(observers: Report['observers']): string[] {
  if (observers.length === 0) return [];
  const rows = observers.map(({ name, alarms, alarmed_sessions, rated_right, rated_wrong, outcomes }) => [
    cell(name),
    alarms,
    rated_right + rated_wrong > 0 ? `${rated_wrong} of ${rated_right + rated_wrong}` : '-',
    alarmed_sessions,
    outcomes.success,
    outcomes.partial_success,
    outcomes.failure,
    outcomes.unknown,
  ]);
  const header = [
    'Observer',
    'Alarms',
    'Rated wrong',
    'Alarmed runs',
    'Success',
    'Partial',
    'Failure',
    'Unknown',
  ];
  return ['## Alarms', table(header, rows)];
}
