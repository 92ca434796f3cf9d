import type { TurnKind } from '@trimtab/events';

/** One prompt, reply, tool call or tool result. */
export interface TurnRecord {
  readonly id: number;
  readonly session_id: string;
  readonly parent_session_id: string | null;
  readonly turn_idx: number;
  readonly role: string;
  readonly kind: TurnKind;
  readonly tool_name: string | null;
  readonly content: string;
  /** ISO 8601. */
  readonly created_at: string;
}

/** A past prompt, and the turns that followed it. */
export interface PastExample {
  /** BM25 of the past prompt: higher is closer. */
  readonly score: number;
  readonly prompt_record: TurnRecord;
  readonly continuation: readonly TurnRecord[];
  /** How its run went: success, partial_success, failure or unknown. */
  readonly outcome?: string;
}

/** Which turns an example shows: the first after its prompt, or those that did the work. */
export const EXAMPLE_STEPS = ['first', 'key'] as const;
export type ExampleSteps = (typeof EXAMPLE_STEPS)[number];

const WARNINGS: Readonly<Record<string, string>> = {
  failure: '  outcome: this run failed',
  partial_success: '  outcome: this run only partly succeeded',
};

export const EXAMPLE_DEFAULTS = {
  top_k: 2,
  min_score: 0,
  min_match: 0.25,
  continuation_limit: 4,
  content_cap: 400,
} as const;

/** One line a turn, so that stored text cannot pass for a turn of its own. */
export function formatExample(
  { prompt_record, continuation, outcome = '' }: PastExample,
  contentCap: number = EXAMPLE_DEFAULTS.content_cap,
): string {
  const line = (text: string) => {
    const flat = text.replace(/[\s\u0085]+/g, ' ').trim();
    return flat.length > contentCap ? `${flat.slice(0, contentCap).toWellFormed()}...` : flat;
  };
  const tag = ({ kind, tool_name }: TurnRecord) =>
    tool_name ? `${kind} ${tool_name.replace(/\s+/g, ' ')}` : kind;
  return [
    `Past prompt: ${line(prompt_record.content)}`,
    ...continuation.map((turn) => `  ${tag(turn)}: ${line(turn.content)}`),
    ...(WARNINGS[outcome] ? [WARNINGS[outcome]] : []),
  ].join('\n');
}
