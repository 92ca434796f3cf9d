import type { Trajectory } from '../api/types.generated.ts';
import { isObject } from '../session/describe.ts';
import { headline } from '../ui/format.ts';

// A client may have stored any JSON as `data`, so nothing in it is taken for granted.

const objectIn = (value: unknown) => (isObject(value) ? value : {});
const listIn = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);
const textIn = (value: unknown) => (typeof value === 'string' ? value : '');
const numberIn = (value: unknown) => (typeof value === 'number' ? value : undefined);

export function outcomeOf({ data }: Trajectory) {
  const { type, reasoning } = objectIn(data.outcome);
  return { type: textIn(type) || 'unknown', reasons: listIn(reasoning).map(textIn).filter(Boolean) };
}

/** Its first prompt, or else its session's id. */
export function titleOf({ data, session_id }: Trajectory): string {
  const messages = listIn(data.turns).flatMap((turn) => listIn(objectIn(turn).messages).map(objectIn));
  const content = messages.find(({ role }) => role === 'user')?.content;
  return headline(textIn(content) || textIn(objectIn(listIn(content)[0]).text)) || session_id;
}

export function totalsOf({ data }: Trajectory) {
  const { step_count, tool_call_count, tool_error_count, total_tokens, duration_ns } = objectIn(
    data.metadata,
  );
  return {
    steps: numberIn(step_count),
    toolCalls: numberIn(tool_call_count),
    failedCalls: numberIn(tool_error_count),
    tokens: numberIn(total_tokens) || undefined,
    durationMs: (numberIn(duration_ns) ?? 0) / 1e6 || undefined,
  };
}

/** Only one that was captured has a session behind it. */
export const isCaptured = ({ data }: Trajectory) =>
  ['session', 'child_session'].includes(textIn(objectIn(data.metadata).run_type));
