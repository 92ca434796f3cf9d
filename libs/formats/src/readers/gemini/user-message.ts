import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { isAdvice } from '../own-advice.ts';

const SETUP = /^\s*(?:<session_context>|\[?System: )/;
/** Gemini CLI adds these once its hook has seen the prompt. */
const ADDED_AFTER_HOOK =
  /^\s*(?:Here is (?:the|a summary of changes in the) user's editor context|<state_snapshot>)/;
const STEERING = /^\s*User (?:steering update|hints):\n<user_input>\n/;
const REFERENCED_FILES = '--- Content from referenced files ---';

export type UserMessage =
  | { readonly kind: 'results' | 'setup' | 'context'; readonly content: string }
  /** `sent` is the prompt as the hook is given it. */
  | { readonly kind: 'prompt' | 'steering'; readonly content: string; readonly sent: string };

export const partsOf = (content: unknown): JsonObject[] =>
  [content].flat().map((part) => (typeof part === 'string' ? { text: part } : pick.object(part)));

/** A prompt without the files that it names with @, whose content follows it. */
export function typedText(parts: readonly JsonObject[]): string {
  const whole = parts.map((part) => pick.text(part)).join('\n');
  return (whole.split(REFERENCED_FILES, 1)[0] ?? '').trimEnd();
}

/** Gemini CLI writes results and context in the user's name too. */
export function readUserMessage(message: JsonObject): UserMessage {
  const all = partsOf(message.content);
  const parts = all.filter(({ text }) => !pick.string(text)?.startsWith('<hook_context>'));
  const sent = parts.map(({ text }) => pick.string(text) ?? '').join('');
  const steering = STEERING.exec(sent);
  if (steering) {
    const [content = ''] = sent.slice(steering[0].length).split('\n</user_input>', 1);
    return { kind: 'steering', content, sent };
  }
  if (all.some((part) => part.functionResponse) || sent.startsWith('[Function Response: '))
    return { kind: 'results', content: '' };
  if (SETUP.test(sent) || isAdvice(sent)) return { kind: 'setup', content: sent };
  if (ADDED_AFTER_HOOK.test(sent)) return { kind: 'context', content: sent };
  const shown = message.displayContent ? partsOf(message.displayContent) : parts;
  return { kind: 'prompt', content: typedText(shown), sent };
}
