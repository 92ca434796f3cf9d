import { deriveId } from '@trimtab/events';
import { type AdviceLog, numberedKeys } from '../advice.ts';
import { appended } from '../with-advice.ts';
import type { Prompt } from './types.ts';

// A middleware cannot change the AI SDK's history. So advice is added to every request again, in the same place.

type Message = Prompt[number];
type ToolMessage = Extract<Message, { role: 'tool' }>;
type Output = Extract<ToolMessage['content'][number], { type: 'tool-result' }>['output'];

const lastResultIn = ({ content }: ToolMessage) =>
  content.findLastIndex(({ type }) => type === 'tool-result');

function nameOf(message: Message): string | undefined {
  if (message.role === 'user')
    return deriveId(...message.content.map((part) => (part.type === 'text' ? part.text : part.type)));
  const result = message.role === 'tool' ? message.content[lastResultIn(message)] : undefined;
  return result?.type === 'tool-result' ? result.toolCallId : undefined;
}

export const keysOf = (prompt: Prompt) => numberedKeys(prompt.map(nameOf));

function outputWith(output: Output, text: string): Output {
  switch (output.type) {
    case 'text':
    case 'error-text':
      return { ...output, value: appended(output.value, text) };
    case 'json':
    case 'error-json': {
      const type = output.type === 'json' ? 'text' : 'error-text';
      return { ...output, type, value: appended(JSON.stringify(output.value), text) };
    }
    case 'execution-denied':
      return { ...output, reason: appended(output.reason ?? 'The call was denied.', text) };
    default:
      return { ...output, value: [...output.value, { type: 'text', text }] };
  }
}

function messageWith(message: Message, text: string, isClaude: boolean): Message[] {
  if (message.role === 'user') return [{ ...message, content: [...message.content, { type: 'text', text }] }];
  // Claude distrusts advice inside a result. For other models that is the one place which every server accepts.
  if (message.role !== 'tool' || isClaude)
    return [message, { role: 'user', content: [{ type: 'text', text }] }];
  const last = lastResultIn(message);
  const content = message.content.map((part, at) =>
    at === last && part.type === 'tool-result' ? { ...part, output: outputWith(part.output, text) } : part,
  );
  return [{ ...message, content }];
}

export function withPlacedAdvice(
  prompt: Prompt,
  keys: readonly (string | undefined)[],
  advice: AdviceLog,
  isClaude: boolean,
): Prompt {
  return prompt.flatMap((message, at) => {
    const text = advice.placedAt(keys[at] ?? '');
    return text ? messageWith(message, text, isClaude) : [message];
  });
}
