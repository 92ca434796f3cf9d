import type { Json } from '@trimtab/events';
import { parsedParams } from '../calls/arguments.ts';
import { withoutEcho } from '../calls/echo.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';

const MAX_CITED = 8;

export const indexesOf = (calls: readonly ToolCall[]): number[] => calls.map((call) => call.call_index);

/** "#4, #6 and #8", or "#4 to #12" for a longer unbroken run. */
export function cite(indexes: readonly number[]): string {
  const [first = 0] = indexes;
  const last = indexes.at(-1) ?? 0;
  if (indexes.length > 3 && last - first === indexes.length - 1) return `#${first} to #${last}`;
  if (indexes.length === 1) return `#${last}`;
  const earlier = indexes.slice(-MAX_CITED, -1).map((index) => `#${index}`);
  return `${indexes.length > MAX_CITED ? '…, ' : ''}${earlier.join(', ')} and #${last}`;
}

/** The sender chose the name, so it keeps no character that could end the span or line. */
export const inlineCode = (name: string): string => `\`${name.replace(/[`\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}\``;

export const toolName = ({ name }: ToolCall, context: ObserverContext): string =>
  inlineCode(context.quote(name));

/** The call just made and its result. Earlier ones are known only by fingerprint, and are cited by number. */
export function quoteCall(context: ObserverContext): string | undefined {
  const { event } = context;
  if (event.type !== 'tool_invoked') return undefined;
  const params = typeof event.params === 'string' ? event.params : paramsText(event.params ?? {}, context);
  const result = context.quote(withoutEcho(event.output).trim(), 200) || '(no output)';
  return `#${context.toolCallCount} ${context.quote(event.name, 64)} ${context.quote(params, 160)}\n→ ${result}`;
}

function paramsText(params: Json, context: ObserverContext): string {
  // Masked whole before any string is cut, since a key or a label beside a string may be what gives it away.
  const text = context.quote(JSON.stringify(params), Number.POSITIVE_INFINITY);
  if (!text.includes('\\')) return text;
  // A caller's own mask may not see through JSON's escapes, so it is shown each string as well.
  return JSON.stringify(parsedParams(text), (_key, value) =>
    typeof value === 'string' ? context.quote(value) : value,
  );
}
