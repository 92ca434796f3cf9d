import { paint, plain } from '../output.ts';
import type { AssessmentSummary, Comparison, Tally } from './comparison.ts';

const SHOWN_SESSIONS = 10;
const SHOWN_FIRED = 3;

const oneLine = (text: string) => plain(text).replace(/\s+/g, ' ');

export function describeComparison(comparison: Comparison): string {
  const { sessions, outcomes, changed_sessions, changes, failures } = comparison;
  if (sessions === 0) return 'No stored session matches.';
  const rows = outcomes.flatMap((outcome) => [
    row(`${outcome.status} (${outcome.sessions})`, outcome, outcome.sessions),
    ...outcome.observers.map((tally) => row(`  ${tally.observer_name}`, tally, outcome.sessions)),
  ]);
  const lines = [
    `Sessions replayed: ${sessions}. Changed: ${changed_sessions}. Nothing was published.`,
    '',
    ...table([['Ended as', 'Were alarmed', 'Would be', 'Newly', 'No longer', 'Assessments'], ...rows]),
  ];
  for (const { session_id, status, added, removed } of changes.slice(0, SHOWN_SESSIONS)) {
    lines.push(
      '',
      `${paint('bold', oneLine(session_id))} (${oneLine(status)})`,
      ...listed('-', removed),
      ...listed('+', added),
    );
  }
  if (changed_sessions > SHOWN_SESSIONS)
    lines.push('', `${changed_sessions - SHOWN_SESSIONS} more changed; --json lists more.`);
  for (const failure of failures) {
    lines.push(
      '',
      `${failure.observer_name} threw in ${failure.sessions} of the sessions: ${oneLine(failure.message)}`,
    );
  }
  return lines.join('\n');
}

function row(
  label: string,
  { did, would, newly_alarmed, no_longer_alarmed }: Tally,
  sessions: number,
): string[] {
  const share = (count: number) => `${count} (${((count / sessions) * 100).toFixed(1)}%)`;
  return [
    plain(label).replace(/[\n\t]/g, ' '),
    share(did.alarmed_sessions),
    share(would.alarmed_sessions),
    `${newly_alarmed}`,
    `${no_longer_alarmed}`,
    `${did.assessments} → ${would.assessments}`,
  ];
}

function table(rows: readonly string[][]): string[] {
  const width = (column: number) =>
    rows.reduce((most, cells) => Math.max(most, cells[column]?.length ?? 0), 0);
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  return rows.map((cells) =>
    cells.map((cell, column) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column] ?? 0)).join('  '),
  );
}

function listed(sign: string, fired: readonly AssessmentSummary[]): string[] {
  const lines = fired
    .slice(0, SHOWN_FIRED)
    .map((one) => oneLine(`#${one.call_index} ${one.observer_name} [${one.severity}] ${one.summary}`));
  return [...lines, ...(fired.length > SHOWN_FIRED ? ['…'] : [])].map((line) => `  ${sign} ${line}`);
}
