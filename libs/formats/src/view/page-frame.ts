import type { Assessment } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import { assessmentHtml, grouped, shown } from './page-markup.ts';
import { PAGE_STYLE } from './page-style.ts';
import type { TrajectorySummary } from './summary.ts';
import { head, wholeMillis } from './tree.ts';

// What stands round a page's iterations: its totals, its answer, its alarms and what it leaves out.

interface Counts {
  readonly assessments: number;
  readonly omittedAssessments: number;
  readonly omittedEvents: number;
  /** Tool calls, of all the run's sessions, before the events that are left out. */
  readonly callsBeforeGap: number;
  /** Tool calls before texts were cut short, if they were. */
  readonly callsInFull: number | undefined;
  readonly elapsedMs: number;
}

function clock(millis: number): string {
  const minutes = Math.floor(millis / 60_000);
  if (minutes === 0) return `${(millis / 1000).toFixed(1)}s`;
  return minutes < 60
    ? `${minutes}m ${Math.floor(millis / 1000) % 60}s`
    : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

function omissionsHtml({ callsInFull, omittedEvents, callsBeforeGap, omittedAssessments }: Counts): string {
  const notes = [
    callsInFull !== undefined &&
      `After the first ${grouped(callsInFull)} tool calls, each text is cut to ${FILE_LIMITS.pageShortTextLength} characters.`,
    omittedEvents > 0 &&
      `<a href="#gap">${grouped(omittedEvents)} events are left out</a> after the first ${grouped(callsBeforeGap)} tool calls. Their alarms and the end of the run are shown, and the totals count everything.`,
    omittedAssessments > 0 &&
      `${grouped(omittedAssessments)} assessments are left out, those of severity info first.`,
  ].filter((note) => note !== false);
  return notes.length > 0
    ? `<p class="omitted">This run is too long for one page. ${notes.join(' ')}</p>`
    : '';
}

/** Links to every alarm, since most lie in iterations that are closed. */
export function alarmIndexHtml(alarms: readonly Assessment[], runId: string): string {
  if (alarms.length === 0) return '';
  const items = alarms.map(({ assessment_id, observer_name, severity, call_index, session_id, summary }) => {
    const where = `call ${grouped(call_index)}${session_id === runId ? '' : ` of ${shown(session_id)}`}`;
    return `<li><a class="${shown(severity)}" href="#${shown(assessment_id)}">${shown(observer_name)} ${shown(severity)}, ${where}</a> · ${shown(head(summary, 160))}</li>`;
  });
  return `<h2>Alarms: ${grouped(alarms.length)}</h2><ol class="alarms">${items.join('')}</ol>`;
}

/** Stands for the events that are left out, with the alarms that they raised. */
export function gapHtml(omittedEvents: number, alarms: readonly Assessment[]): string {
  const note =
    omittedEvents > 0
      ? `<p class="omitted" id="gap">${grouped(omittedEvents)} events are left out here.</p>`
      : '';
  return note + alarms.map(assessmentHtml).join('');
}

export function pageHtml(summary: TrajectorySummary, sections: readonly string[], counts: Counts): string {
  const status = summary.success ? 'success' : summary.success === null ? 'incomplete' : 'failed';
  const figures = Object.entries({
    Status: `<span class="${status}">${status.toUpperCase()}</span>`,
    Iterations: grouped(summary.total_iterations),
    Tokens: grouped(summary.total_tokens),
    Duration: wholeMillis(summary.total_duration_ms),
    ...(counts.elapsedMs > 0 && { Elapsed: clock(counts.elapsedMs) }),
    'Max depth': summary.max_depth,
    Assessments: grouped(counts.assessments),
  }).map(([name, value]) => `<div><dt>${name}</dt><dd>${value}</dd></div>`);
  const answer = summary.answer
    ? `<h2>Answer</h2><div class="answer text">${shown(summary.answer)}</div>`
    : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Trajectory: ${shown(summary.run_id)}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<header>
<h1>${shown(summary.run_id)}</h1>
<div class="task text">${shown(summary.task)}</div>
<dl>${figures.join('')}</dl>
${omissionsHtml(counts)}${answer}
</header>
<main>
${sections.filter(Boolean).join('\n')}
</main>
</body>
</html>
`;
}
