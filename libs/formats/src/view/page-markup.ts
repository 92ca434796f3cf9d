import { type Assessment, cutText } from '@trimtab/events';
import type { TrajectoryEvent, TrajectoryEventType } from '../jsonl-log/line.ts';
import { FILE_LIMITS } from '../limits.ts';
import * as pick from '../pick.ts';
import { escapeHtml, highlight } from './highlight.ts';
import { wholeMillis } from './tree.ts';

/** For each type of line: its colour, and the keys of `data` to show. */
const LOOKS: Record<TrajectoryEventType, readonly [style: string, ...keys: string[]]> = {
  run_start: ['', 'model'],
  run_end: ['final', 'answer', 'stop_reason'],
  iteration_start: [''],
  iteration_reasoning: ['reasoning', 'reasoning'],
  iteration_code: ['code', 'code'],
  iteration_output: ['output', 'output'],
  iteration_end: [''],
  llm_request: ['', 'prompt'],
  llm_response: ['', 'response'],
  sub_llm_request: ['sub-llm', 'prompt'],
  sub_llm_response: ['sub-llm', 'response'],
  child_spawn: ['child', 'task'],
  child_result: ['child', 'result'],
  final_detected: ['final', 'answer'],
  context_load: ['', 'preview'],
  context_update: ['', 'content', 'summary'],
  memory_compact: ['', 'summary'],
  error: ['error', 'error', 'traceback'],
};

const MAX_INDENT = 8;

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours, which a page would show as litter
const COLOUR_CODES = /\u001b\[[\d;]*[A-Za-z]/g;

const cut = (value: unknown, length: number = FILE_LIMITS.pageTextLength) =>
  cutText(pick.text(value), length).replace(COLOUR_CODES, '');
export const shown = (value: unknown) => escapeHtml(cut(value));
export const grouped = (count: number) => count.toLocaleString('en-US');

export const failed = ({ event_type, data }: TrajectoryEvent) =>
  event_type === 'error' || data.success === false;

export function lineHtml(line: TrajectoryEvent, textLength: number): string {
  const { event_type, data, tokens_in, tokens_out, duration_ms } = line;
  const [style, ...keys] = LOOKS[event_type];
  const text = keys
    .map((key) => cut(data[key], textLength))
    .filter(Boolean)
    .join('\n');
  const facts = [
    data.role ??
      data.tool ??
      data.child_id ??
      data.context_type ??
      (event_type !== 'run_start' && data.model),
    data.success === false && 'failed',
    tokens_in && `${grouped(tokens_in)} tokens in`,
    tokens_out && `${grouped(tokens_out)} tokens out`,
    duration_ms && wholeMillis(duration_ms),
  ];
  const label = [`<b>${event_type.toUpperCase()}</b>`, ...facts.filter(Boolean).map(shown)].join(' · ');
  const code = style === 'code' ? highlight(text) : escapeHtml(text);
  const body = ['code', 'output', 'error'].includes(style)
    ? `<pre>\n${code}</pre>`
    : `<div class="text">${code}</div>`;
  const depth = Math.min(line.depth + (style === 'sub-llm' || style === 'child' ? 1 : 0), MAX_INDENT);
  return `<div class="event ${failed(line) ? 'error' : style}" style="--depth:${depth}"><div class="label">${label}</div>${text && body}</div>`;
}

export function assessmentHtml({
  assessment_id,
  observer_name,
  severity,
  summary,
  observations,
  suggestions,
  call_index,
}: Assessment) {
  const found = observations.map(
    ({ description, evidence }) =>
      `<li>${shown(description)}${evidence ? `<pre>${shown(evidence)}</pre>` : ''}</li>`,
  );
  const items = [...found, ...suggestions.map((suggestion) => `<li>${shown(suggestion)}</li>`)].join('');
  const title = `<b>${shown(observer_name)}</b> · ${shown(severity)} · call ${shown(call_index)}`;
  return `<aside class="assessment ${shown(severity)}" id="${shown(assessment_id)}">${title}<p>${shown(summary)}</p><ul>${items}</ul></aside>`;
}

export interface Section {
  readonly iteration: number | undefined;
  readonly depth: number;
  /** Markup, and the places where a call has just finished. */
  readonly parts: (string | { call: string })[];
  /** How its first code begins, and its first thought. */
  gist?: string;
  thought?: string;
  failed?: boolean;
}

export function sectionHtml(
  section: Section,
  open: boolean,
  byCall: ReadonlyMap<string, Assessment[]>,
): string {
  const firedAt = (part: Section['parts'][number]) =>
    typeof part === 'string' ? [] : (byCall.get(part.call) ?? []);
  const body = section.parts.map((part) =>
    typeof part === 'string' ? part : firedAt(part).map(assessmentHtml).join(''),
  );
  const badges = section.parts
    .flatMap(firedAt)
    .map(
      ({ severity, observer_name }) =>
        `<span class="badge ${shown(severity)}">${shown(observer_name)}</span>`,
    );
  const title = [
    `<b>${section.iteration === undefined ? 'Run' : `Iteration ${section.iteration}`}</b>`,
    section.depth > 0 ? `<span class="note">sub-agent, depth ${section.depth}</span>` : '',
    section.failed ? '<span class="note failed">error</span>' : '',
    ...new Set(badges),
    `<span class="gist">${shown(section.gist ?? section.thought)}</span>`,
  ];
  return `<details class="iteration"${open ? ' open' : ''}><summary>${title.join('')}</summary>${body.join('')}</details>`;
}
