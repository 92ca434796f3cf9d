export interface ContextMessage {
  role: 'user';
  content: string;
}

interface Message {
  readonly role?: unknown;
  readonly content?: unknown;
}

/**
 * A copy of an OpenAI-style or Anthropic-style message list with the block at its end, so that the prefix which
 * the provider has cached stays the same. Send the copy, and keep the original as the history. The next request
 * then lacks the block, which models that bind their thinking to earlier messages refuse: prefer `withAdvice`.
 */
export function withContext<M extends object>(
  messages: readonly M[],
  context: string,
): (M | ContextMessage)[] {
  if (!context) return [...messages];
  const at = insertionPoint(messages);
  const { role, content }: Message = messages[at - 1] ?? {};
  // Anthropic's tool results are blocks of a user message, and text must follow them in that same message.
  if (role === 'user' && Array.isArray(content) && content.some((block) => block?.type === 'tool_result')) {
    const joined = { ...(messages[at - 1] as M), content: [...content, { type: 'text', text: context }] };
    return messages.with(at - 1, joined);
  }
  return [...messages.slice(0, at), { role: 'user', content: context }, ...messages.slice(at)];
}

/** A closing assistant message is a reply for the model to continue, so it must stay last. */
export function insertionPoint(messages: readonly Message[]): number {
  return messages.at(-1)?.role === 'assistant' ? messages.length - 1 : messages.length;
}
