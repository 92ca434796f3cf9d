import { TURN_KINDS } from '@trimtab/events';
import { withoutColours } from '../colours.ts';
import type { TurnRecord } from '../examples.ts';
import type { Content } from './postings.ts';

/** In JSON, the first word of each line is glued to the n of the line break before it. */
const withoutEscapes = (json: string) =>
  json.replace(/\\(?:u[0-9a-f]{4}|[\\nrtbf])/g, (found) => (found === '\\\\' ? '\\' : ' '));

/** `shown` is the text as its reader saw it. */
export function turnContent(
  { kind, content, tool_name }: TurnRecord,
  shown = withoutColours(content),
): Content {
  return {
    collection: 'turns',
    kind: TURN_KINDS.indexOf(kind),
    text: kind === 'tool_call' ? withoutEscapes(shown) : shown,
    tool: tool_name,
  };
}

export const summaryContent = (text: string): Content => ({
  collection: 'summaries',
  kind: 0,
  text: withoutColours(text),
});
