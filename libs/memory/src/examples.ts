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
}

export const EXAMPLE_DEFAULTS = { top_k: 2, min_score: 0, continuation_limit: 4, content_cap: 400 } as const;

/** One line a turn, so that stored text cannot pass for a turn of its own. */
export function formatExample(
  { prompt_record, continuation }: PastExample,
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
  ].join('\n');
}
