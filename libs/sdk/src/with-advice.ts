import { type ContextMessage, insertionPoint } from './with-context.ts';

interface Item {
  readonly role?: unknown;
  readonly type?: unknown;
  readonly content?: unknown;
  readonly output?: unknown;
}

export const appended = (text: string, advice: string): string => (text ? `${text}\n\n${advice}` : advice);

/** Undefined when the item is not of a kind that can take more text. */
export function extended(item: Item, advice: string): Item | undefined {
  const field =
    item.type === 'function_call_output' || item.type === 'custom_tool_call_output' ? 'output' : 'content';
  if (field === 'content' && item.role !== 'user' && item.role !== 'tool') return undefined;
  const value = item[field] ?? '';
  if (typeof value === 'string') return { ...item, [field]: appended(value, advice) };
  if (!Array.isArray(value)) return undefined;
  const isResponses =
    field === 'output' ||
    value.some((part) => String(part?.type).startsWith('input_') && part.type !== 'input_audio');
  return { ...item, [field]: [...value, { type: isResponses ? 'input_text' : 'text', text: advice }] };
}

/**
 * A copy of a history in the form of Chat Completions, Responses or Anthropic's Messages, with the advice at the end
 * of its last tool result or user message. Keep the copy as the history, so that each request begins with the last.
 */
export function withAdvice<M extends object>(messages: readonly M[], advice: string): (M | ContextMessage)[] {
  if (!advice) return [...messages];
  const at = insertionPoint(messages);
  const last = at > 0 ? extended(messages[at - 1] as Item, advice) : undefined;
  if (last) return messages.with(at - 1, last as M);
  return [...messages.slice(0, at), { role: 'user', content: advice }, ...messages.slice(at)];
}
