import type { Assessment } from '@trimtab/events';
import type { SessionState } from './state.ts';
import { currentAssessments } from './status.ts';
import { HEADING } from './wording.ts';

export type Rendered = Pick<
  Assessment,
  'observer_name' | 'severity' | 'summary' | 'observations' | 'suggestions' | 'call_index'
>;

/** The markdown for the next prompt. Empty when there is nothing to say, or the session is in the holdout. */
export function renderContext(state: SessionState, maxAgeCalls?: number): string {
  return state.feedback_withheld ? '' : renderAssessments(currentAssessments(state, maxAgeCalls));
}

export function renderAssessment(assessment: Rendered): string {
  return renderAssessments([assessment]);
}

/** Several assessments under one heading, in the order given. */
export function renderAssessments(assessments: readonly Rendered[]): string {
  if (assessments.length === 0) return '';
  const callIndex = Math.max(...assessments.map((assessment) => assessment.call_index));
  return [HEADING, `_Generated after tool call #${callIndex}_`, ...assessments.map(renderSection)].join(
    '\n\n',
  );
}

export function renderSection({
  observer_name,
  severity,
  summary,
  observations,
  suggestions,
}: Rendered): string {
  const lines = [`### ${observer_name} [${severity}]`, '', summary];
  if (observations.length > 0) lines.push('');
  for (const { category, description, evidence } of observations) {
    lines.push(`**${category}**: ${description}`);
    if (evidence) lines.push(fenced(evidence));
  }
  if (suggestions.length > 0) lines.push('', '**Suggestions**:', ...suggestions.map((text) => `- ${text}`));
  return lines.join('\n');
}

/** The fence is longer than any run of backticks inside, so quoted output cannot close it. */
function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}\n${text}\n${fence}`;
}
