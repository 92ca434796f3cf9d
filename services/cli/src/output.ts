import { once } from 'node:events';
import { styleText } from 'node:util';
import type { AssessmentJson, Severity } from '@trimtab/events';

const COLOURS = { info: 'cyan', caution: 'yellow', warning: 'red' } as const satisfies Record<
  Severity,
  string
>;

/** Writes a line to standard output, and waits when its reader is slow. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain');
}

/** Agents' text, made safe for a terminal: control characters could move the cursor or retitle the window. */
export function plain(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

export function indent(text: string, margin: string): string {
  return text.replace(/^/gm, margin);
}

/** An assessment for a person to read, followed by an empty line. */
export function describeAssessment(assessment: AssessmentJson): string {
  const { session_id, call_index, observer_name, severity, summary, observations } = assessment;
  const lines = [
    `${paint('bold', plain(session_id))}  call #${call_index}  ${paint(COLOURS[severity], `${plain(observer_name)} [${severity}]`)}`,
    indent(plain(summary), '  '),
  ];
  for (const { category, description, evidence } of observations) {
    lines.push(indent(plain(`${category}: ${description}`), '  '));
    if (evidence) lines.push(paint('dim', indent(plain(evidence), '    ')));
  }
  return `${lines.join('\n')}\n`;
}
